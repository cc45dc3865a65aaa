package blocklu

// Term is a complex multiple of one unknown.
type Term struct {
	At    int32
	Times complex128
}

// AddTerm adds to a short sum of terms, in which each unknown stands once.
func AddTerm(terms []Term, at int32, times complex128) []Term {
	for i := range terms {
		if terms[i].At == at {
			terms[i].Times += times
			return terms
		}
	}
	return append(terms, Term{at, times})
}

// HiddenTerms writes each of the first `hidden` unknowns in those of the [Matrix.Tail]. The
// matrix must be factorised, and its rows for the hidden unknowns must be made by [Times].
func (m *Matrix) HiddenTerms(hidden int) [][]Term {
	sums := make([][]Term, hidden)
	for k := hidden - 1; k >= 0; k-- {
		for e := m.start[k]; e < m.start[k+1]; e++ {
			other, times := m.edges[e].second, -complex(m.upper[e].A, m.upper[e].C)
			if int(other) >= hidden {
				sums[k] = AddTerm(sums[k], other-int32(hidden), times)
				continue
			}
			for _, t := range sums[other] {
				sums[k] = AddTerm(sums[k], t.At, times*t.Times)
			}
		}
	}
	return sums
}
