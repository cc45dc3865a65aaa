package records

// WorkError is a failure of a black box or of the disk, as opposed to bad input.
type WorkError struct{ Err error }

func (e *WorkError) Error() string { return e.Err.Error() }

func (e *WorkError) Unwrap() error { return e.Err }
