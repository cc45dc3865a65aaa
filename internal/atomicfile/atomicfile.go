// Package atomicfile writes files that are either whole or absent, whenever the
// program is killed or the disk fills.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

const draftSuffix = ".draft"

// Write creates or replaces a file, and the folders above it.
func Write(path string, data []byte, mode fs.FileMode) error {
	return viaDraft(path, data, mode, os.Rename)
}

// Create writes a file only if there is none, even against other processes. The
// error is then [fs.ErrExist].
func Create(path string, data []byte) error {
	return viaDraft(path, data, 0o666, func(draft, path string) error {
		err := os.Link(draft, path)
		if err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
		// Some file systems have no links.
		if _, err := os.Lstat(path); err == nil {
			return fs.ErrExist
		}
		return os.Rename(draft, path)
	})
}

// Target returns the name of the file that a leftover draft was meant to become.
func Target(name string) (target string, isDraft bool) {
	if !strings.HasPrefix(name, ".") || !strings.HasSuffix(name, draftSuffix) {
		return "", false
	}
	name = strings.TrimSuffix(name[1:], draftSuffix)
	return strings.TrimSuffix(name, filepath.Ext(name)), true
}

func viaDraft(path string, data []byte, mode fs.FileMode, publish func(draft, path string) error) error {
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+fmt.Sprintf("%010X", rand.Uint64()>>24)+draftSuffix)
	defer func() { _ = os.Remove(draft) }()
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = writeSynced(draft, data, mode)
	}
	if err == nil {
		err = publish(draft, path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeSynced(path string, data []byte, mode fs.FileMode) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}
