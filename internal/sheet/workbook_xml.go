package sheet

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
)

const (
	// maxTokenBytes has room for the 32,767 characters that a cell may hold, escaped.
	maxTokenBytes = 256 << 10
	maxNesting    = 100
)

// limitError says which limit a workbook has passed. It is no sign of damage.
type limitError string

func (e limitError) Error() string { return "the workbook has " + string(e) }

const (
	errTooLarge    limitError = "more than the limit of 256 MiB of XML, or 64 MiB of cells"
	errLongToken   limitError = "a cell or a tag that is longer than the limit of 256 KiB"
	errDeepNesting limitError = "tags nested beyond the limit of 100 levels"
	errLongOutline limitError = "more than the limit of 500,000 tags in its lists of sheets and styles"
	errWideTops    limitError = "more than the limit of 8 million cells, blank ones included, in the first 200 rows of its sheets"
)

// tokens reads XML in bounded memory: encoding/xml alone would hold a tag or a text of any size.
type tokens struct {
	source           *bufio.Reader
	decoder          *xml.Decoder
	bytesLeft, depth int
	tagsLeft         int
}

func newTokens(source io.Reader) *tokens {
	t := &tokens{source: bufio.NewReader(source), tagsLeft: maxUnpackedBytes}
	t.decoder = xml.NewDecoder(t)
	return t
}

// Read is never called, as the decoder prefers ReadByte.
func (t *tokens) Read([]byte) (int, error) { return 0, errors.ErrUnsupported }

func (t *tokens) ReadByte() (byte, error) {
	if t.bytesLeft--; t.bytesLeft < 0 {
		return 0, errLongToken
	}
	return t.source.ReadByte()
}

func (t *tokens) Token() (xml.Token, error) {
	t.bytesLeft = maxTokenBytes
	token, err := t.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		t.depth, t.tagsLeft = t.depth+1, t.tagsLeft-1
	case xml.EndElement:
		t.depth--
	}
	switch {
	case t.depth > maxNesting:
		return nil, errDeepNesting
	case t.tagsLeft < 0:
		return nil, errLongOutline
	}
	return token, err
}

// outlineDecoder is for a part that is held whole.
func (t *tokens) outlineDecoder() *xml.Decoder {
	t.tagsLeft = 500_000
	return xml.NewTokenDecoder(t)
}

// eachElement visits the start of every element that visit does not itself consume.
func (t *tokens) eachElement(visit func(xml.StartElement) error) error {
	for {
		token, err := t.Token()
		if element, ok := token.(xml.StartElement); ok {
			err = visit(element)
		} else if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
