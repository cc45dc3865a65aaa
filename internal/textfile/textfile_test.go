package textfile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	const want = "% Zürich, 5 €\n\n1 2\n"
	encodings := map[string]encoding.Encoding{
		"UTF-8":              unicode.UTF8,
		"UTF-8 with mark":    unicode.UTF8BOM,
		"UTF-16LE":           utf16LE,
		"UTF-16BE":           utf16BE,
		"UTF-16LE with mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE with mark": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE with mark": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":       charmap.Windows1252,
	}
	for name, encoding := range encodings {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			for _, fileEnd := range []string{"", "\x1a"} {
				data, err := encoding.NewEncoder().String(strings.ReplaceAll(want, "\n", lineEnd) + fileEnd)
				require.NoError(t, err)
				got, err := Decode([]byte(data))
				require.NoError(t, err, name)
				assert.Equal(t, want, got, "%s, %q, %q", name, lineEnd, fileEnd)
			}
		}
	}
}

func TestMarkBeforeLegacyTextIsDropped(t *testing.T) {
	got, err := Decode([]byte(byteOrderMark + "caf\xe9"))
	require.NoError(t, err)
	assert.Equal(t, "café", got)
}

func TestBinaryDataIsNamed(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04\x14\x00":            "workbook",
		"\x1f\x8b\x08\x00":              "gzip",
		"MATLAB 5.0 MAT-file, Platform": ".mat file",
		"a\nb\x00c":                     "line 2 holds the control code 0x00",
		"\x00\x00\x00\x00":              "binary data",
	} {
		_, err := Decode([]byte(data))
		assert.ErrorContains(t, err, want)
	}
}

func TestReadNamesThePathAndTheFault(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "five.txt")
	require.NoError(t, os.WriteFile(path, []byte("12345"), 0o600))

	text, err := Read(path, 5)
	require.NoError(t, err)
	assert.Equal(t, "12345", text)

	_, err = Read(path, 4)
	require.EqualError(t, err, path+": the file is larger than the limit of 4 bytes")
	_, err = Read(folder, 5)
	require.EqualError(t, err, folder+": this is a folder, not a file")
	_, err = Read(path+".absent", 5)
	assert.ErrorIs(t, err, fs.ErrNotExist)
}

// pipe returns the path of a pipe that is fed by write.
func pipe(t *testing.T, write func(*os.File)) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("pipes have no path under /dev/fd")
	}
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { _ = reader.Close() })
	go func() {
		write(writer)
		_ = writer.Close()
	}()
	return fmt.Sprintf("/dev/fd/%d", reader.Fd())
}

func TestReadTakesAPipe(t *testing.T) {
	want := strings.Repeat("more than a pipe holds\n", 10_000)
	text, err := Read(pipe(t, func(w *os.File) { _, _ = w.WriteString(want) }), 1<<20)
	require.NoError(t, err)
	assert.Equal(t, want, text)
}

func TestReadRefusesAnEndlessStream(t *testing.T) {
	_, err := Read(pipe(t, func(w *os.File) {
		for err := error(nil); err == nil; {
			_, err = w.WriteString(strings.Repeat("y\n", 4096))
		}
	}), 1<<20)
	assert.ErrorContains(t, err, "limit of 1 MiB")
}
