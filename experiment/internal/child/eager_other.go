//go:build !linux

package child

import "io"

func eager(in io.Reader) io.Reader { return in }
