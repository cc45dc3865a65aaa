package opendss

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/textfile"
)

// The limits count a file each time that it is read.
const (
	mostBytes = 256 << 20
	mostFiles = 10_000
	mostDepth = 32
)

func (r *reader) readBytes(path string) ([]byte, error) {
	if r.filesRead++; r.filesRead > mostFiles {
		return nil, fmt.Errorf("%s: the script reads more than the limit of %d files", path, mostFiles)
	}
	data, err := textfile.ReadBytes(path, mostBytes)
	if err != nil {
		return nil, err
	}
	if r.bytesRead += len(data); r.bytesRead > mostBytes {
		return nil, fmt.Errorf("%s: the script's files are larger than the limit of %d MiB in all", path, mostBytes>>20)
	}
	r.files = append(r.files, path)
	return data, nil
}

func (r *reader) readText(path string) (string, error) {
	data, err := r.readBytes(path)
	if err != nil {
		return "", err
	}
	text, err := decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// decode also accepts a stray NUL, which some published files have.
func decode(data []byte) (string, error) {
	if nuls := bytes.Count(data, []byte{0}); nuls > 0 && nuls <= 1+len(data)/100 {
		data = bytes.ReplaceAll(data, []byte{0}, []byte{' '})
	}
	return textfile.Decode(data)
}

// locate finds what a script written on Windows means by a name: its folders may
// be parted by backslashes, and its letters may be in the wrong case.
func locate(folder, name string) (path string, info fs.FileInfo) {
	name = filepath.FromSlash(strings.ReplaceAll(strings.TrimSpace(name), `\`, "/"))
	if path = folder; filepath.IsAbs(name) {
		path = filepath.VolumeName(name) + string(filepath.Separator)
		name = name[len(filepath.VolumeName(name)):]
	}
	for part := range strings.SplitSeq(name, string(filepath.Separator)) {
		if _, err := os.Stat(filepath.Join(path, part)); err != nil {
			entries, _ := os.ReadDir(path) // a folder that cannot be listed has no match
			if i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return strings.EqualFold(e.Name(), part) }); i >= 0 {
				part = entries[i].Name()
			}
		}
		path = filepath.Join(path, part)
	}
	info, _ = os.Stat(path)
	return path, info
}

// findFile returns the path of a file that the script names, or fails.
func (r *reader) findFile(folder, name string) (path string, ok bool) {
	if r.standalone {
		r.fail("%q cannot be read, since this script is not a file", name)
		return "", false
	}
	for _, suffix := range []string{"", ".dss"} {
		if path, info := locate(folder, name+suffix); info != nil && info.Mode().IsRegular() {
			return path, true
		}
	}
	r.fail("there is no file %q (looked from the folder %s)", name, folder)
	return "", false
}

// redirect runs another file. After Compile, names are relative to that file's folder.
func (r *reader) redirect(name string, compile bool) {
	path, ok := r.findFile(r.folder, name)
	if !ok {
		return
	}
	if info, err := os.Stat(path); err == nil && slices.ContainsFunc(r.open, func(open string) bool {
		other, err := os.Stat(open)
		return err == nil && os.SameFile(info, other)
	}) {
		r.fail("the redirects form a loop: %s is already being read", path)
		return
	}
	if len(r.open) > mostDepth {
		r.fail("redirects are nested deeper than the limit of %d", mostDepth)
		return
	}
	text, err := r.readText(path)
	if err != nil {
		r.fail("%v", err)
		return
	}
	folder := r.folder
	if r.runFile(path, text); !compile {
		r.folder = folder
	}
}

func (r *reader) runFile(path, text string) {
	from := r.at
	r.at, r.folder, r.open = place{file: path}, filepath.Dir(path), append(r.open, path)
	inComment := false
	for line := range strings.Lines(text) {
		r.at.line++
		if inComment = inComment || strings.HasPrefix(line, "/*"); inComment {
			inComment = !strings.Contains(line, "*/")
		} else if r.run(line); r.err != nil {
			return
		}
	}
	r.at, r.open = from, r.open[:len(r.open)-1]
}

func (r *reader) changeFolder(name string) {
	if r.standalone {
		return
	}
	// Scripts often name a folder on their author's machine, for their output.
	if path, info := locate(r.folder, name); info != nil && info.IsDir() {
		r.folder = path
	}
}
