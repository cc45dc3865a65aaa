package runner

// thinner picks the standing that is in force at each checkpoint.
type thinner struct{ ahead []int }

// passes reports whether a standing that lasts until the given count covers a checkpoint.
func (t *thinner) passes(until int) (passed bool) {
	for len(t.ahead) > 0 && t.ahead[0] < until {
		t.ahead, passed = t.ahead[1:], true
	}
	return passed
}
