package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errMATFile = errors.New("this is a binary MATLAB .mat file, not text")

const (
	byteOrderMark = "\uFEFF"
	dosEndOfFile  = "\x1a"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// UTF-32 comes first because its little-endian mark starts with that of UTF-16.
var markedEncodings = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
}

var binaryFormats = []struct {
	signature string
	err       error
}{
	{"MATLAB 5.0 MAT-file", errMATFile},
	{"MATLAB 7.3 MAT-file", errMATFile},
	{"Octave-1-", errMATFile},
	{"PK\x03\x04", errors.New("this is a workbook or a zip archive, not text")},
	{"\xd0\xcf\x11\xe0", errors.New("this is an old Office document (.xls, .doc), or one with a password: save it as .xlsx or CSV")},
	{"\x1f\x8b", errors.New("this is a gzip archive, not text: unpack it first")},
	{"\xfd7zXZ", errors.New("this is an xz archive, not text: unpack it first")},
	{"\x28\xb5\x2f\xfd", errors.New("this is a zstd archive, not text: unpack it first")},
	{"%PDF-1.", errors.New("this is a PDF document, not text")},
	{`{\rtf`, errors.New("this is a rich text (RTF) document: save it as plain text")},
}

// Decode turns UTF-8, UTF-16, UTF-32 or a legacy code page into UTF-8 with LF
// line ends and no byte-order mark, and refuses binary data. Every code page is
// read as Windows-1252, which is safe because only ASCII carries meaning.
func Decode(data []byte) (string, error) {
	for _, format := range binaryFormats {
		if bytes.HasPrefix(data, []byte(format.signature)) {
			return "", format.err
		}
	}
	text, err := toUTF8(data)
	if err != nil {
		return "", err
	}
	text = strings.TrimLeft(text, byteOrderMark)
	if strings.Contains(text, "\r") {
		// CR CR LF is what a CRLF becomes when written in text mode on Windows.
		for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
			text = strings.ReplaceAll(text, lineEnd, "\n")
		}
	}
	if trimmed := strings.TrimRight(text, "\n"); strings.HasSuffix(trimmed, dosEndOfFile) {
		text = strings.TrimRight(trimmed, dosEndOfFile)
	}
	for i := range len(text) {
		// No text has the control codes below backspace; nearly all binary data does.
		if text[i] < '\b' {
			line := 1 + strings.Count(text[:i], "\n")
			return "", fmt.Errorf("this is binary data, not text: line %d holds the control code %#02x", line, text[i])
		}
	}
	return text, nil
}

func toUTF8(data []byte) (string, error) {
	source := wideEncoding(data)
	if source == nil {
		data = bytes.TrimPrefix(data, []byte(byteOrderMark))
		if utf8.Valid(data) {
			return string(data), nil
		}
		source = charmap.Windows1252
	}
	decoded, err := source.NewDecoder().Bytes(data)
	return string(decoded), err
}

// wideEncoding recognises UTF-16 and UTF-32, and returns nil for anything else.
func wideEncoding(data []byte) encoding.Encoding {
	for _, marked := range markedEncodings {
		if bytes.HasPrefix(data, []byte(marked.mark)) {
			return marked.encoding
		}
	}
	if len(data)%2 != 0 || bytes.IndexByte(data, 0) < 0 {
		return nil
	}
	// Without a mark, ASCII in UTF-16 shows as a zero in every other byte.
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	even, odd, enough := zeros[0], zeros[1], len(data)/8
	switch {
	case odd > enough && odd > 8*even:
		return utf16LE
	case even > enough && even > 8*odd:
		return utf16BE
	}
	return nil
}
