package sheet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

const maxSheetRows = 1 << 20

// cell is a <c> element, or a shared string.
type cell struct {
	kind, style, value string
	isFormula          bool
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// eachElement visits the start of every element that visit does not itself consume.
func eachElement(d *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := d.RawToken()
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

// readCell gathers the text of the element just started, without the
// pronunciation that may follow it.
func readCell(d *xml.Decoder, start xml.StartElement) (cell, error) {
	c := cell{kind: attribute(start, "t"), style: attribute(start, "s")}
	var value []byte
	for depth, inValue, inPronunciation := 1, false, false; depth > 0; {
		token, err := d.RawToken()
		if err != nil {
			return c, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			depth, inValue = depth+1, name == "v" || name == "t"
			c.isFormula, inPronunciation = c.isFormula || name == "f", inPronunciation || name == "rPh"
		case xml.EndElement:
			depth, inValue = depth-1, false
		case xml.CharData:
			if inValue && !inPronunciation {
				value = append(value, token...)
			}
		}
	}
	c.value = string(value)
	return c, nil
}

func (w *workbook) readSharedStrings(d *xml.Decoder) error {
	return eachElement(d, func(element xml.StartElement) error {
		if element.Name.Local != "si" {
			return nil
		}
		const stringCost = 16
		c, err := readCell(d, element)
		if w.sharedStrings = append(w.sharedStrings, c.value); len(w.sharedStrings) > maxFileBytes/stringCost {
			return errTooLarge
		}
		return err
	})
}

// readSheet writes a sheet as text with tabs, in which line n is row n.
func (w *workbook) readSheet(part string) (string, error) {
	var text strings.Builder
	row, column, line, tabs := 0, 0, 1, 0
	write := func(cell string) error {
		if row > line {
			tabs = 0
		}
		if row < line || row > maxSheetRows || column <= tabs || column > maxColumns {
			return fmt.Errorf("the cell in row %d, column %d is out of place", row, column)
		}
		cell = strings.Repeat("\n", row-line) + strings.Repeat("\t", column-1-tabs) + cell
		if line, tabs, w.written = row, column-1, w.written+uint64(len(cell)); w.written > maxFileBytes {
			return errTooLarge
		}
		text.WriteString(cell)
		return nil
	}
	visit := func(d *xml.Decoder, element xml.StartElement) error {
		switch place := attribute(element, "r"); element.Name.Local {
		case "row":
			row, column = row+1, 0
			if number, err := strconv.Atoi(place); err == nil {
				row = number
			}
		case "c":
			if column++; place != "" {
				column = columnNumber(place)
			}
			c, err := readCell(d, element)
			if err != nil {
				return err
			}
			value, err := w.text(c)
			if err != nil || value == "" {
				return err
			}
			return write(value)
		}
		return nil
	}
	err := w.read(part, maxUnpackedBytes, func(d *xml.Decoder) error {
		return eachElement(d, func(element xml.StartElement) error { return visit(d, element) })
	})
	return text.String(), err
}

// columnNumber reads the letters of a place such as AB12, with A as 1.
func columnNumber(place string) (column int) {
	for _, letter := range strings.ToUpper(place) {
		if letter < 'A' || letter > 'Z' || column > maxColumns {
			break
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column
}

var quoteSafely = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ", "_x000D_", " ")

// text writes a cell as a text file would hold it.
func (w *workbook) text(c cell) (string, error) {
	switch {
	case c.value == "" && c.isFormula && c.kind != "str":
		return "a formula that was never calculated", nil
	case c.value == "":
		return "", nil
	case c.kind == "s":
		i, err := strconv.Atoi(c.value)
		if err != nil || i < 0 || i >= len(w.sharedStrings) {
			return "", fmt.Errorf("there is no shared string %.20q", c.value)
		}
		c.value = w.sharedStrings[i]
	case c.kind == "b":
		return strconv.FormatBool(c.value != "0"), nil
	case c.kind == "" || c.kind == "n":
		if number, err := strconv.ParseFloat(c.value, 64); err == nil {
			return w.numberText(number, c.style), nil
		}
	}
	return `"` + quoteSafely.Replace(c.value) + `"`, nil
}
