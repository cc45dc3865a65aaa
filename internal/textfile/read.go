// Package textfile reads the text files that users bring, whatever editor or
// spreadsheet saved them. Every reader of user files goes through it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Read returns the text of a file or pipe of at most maxBytes, decoded as by
// [Decode]. Its errors start with the path.
func Read(path string, maxBytes int64) (string, error) {
	data, err := ReadBytes(path, maxBytes)
	if err != nil {
		return "", err
	}
	text, err := Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// ReadBytes is [Read] without the decoding, for a file that may be binary.
func ReadBytes(path string, maxBytes int64) ([]byte, error) {
	data, err := readBytes(path, maxBytes)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err // or the path would be named twice
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}

// CheckSize refuses a size over maxBytes, in the words that [Read] uses.
func CheckSize(size, maxBytes int64) error {
	const mebibyte = 1 << 20
	switch {
	case size <= maxBytes:
		return nil
	case maxBytes >= mebibyte && maxBytes%mebibyte == 0:
		return fmt.Errorf("the file is larger than the limit of %d MiB", maxBytes/mebibyte)
	}
	return fmt.Errorf("the file is larger than the limit of %d bytes", maxBytes)
}

func readBytes(path string, maxBytes int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()

	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, errors.New("this is a folder, not a file")
	}
	if err := CheckSize(info.Size(), maxBytes); err != nil {
		return nil, err
	}
	// A pipe reports no size, so the limit also applies while reading.
	buffer := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	size, err := buffer.ReadFrom(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return nil, err
	}
	return buffer.Bytes(), CheckSize(size, maxBytes)
}
