package sheet

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

const (
	maxSheetRows = 1 << 20
	// maxTopCells bounds the rows that are tried as headers, which alone are held with their blank cells.
	maxTopCells = 8_000_000

	// uncalculated stands for a formula's missing result, in the style of a spreadsheet's own errors.
	uncalculated = "#UNCALCULATED!"
)

// cell is a <c> element, or a shared string.
type cell struct {
	kind, style, value  string
	isFormula, hasValue bool
}

// readCell gathers the text of the element just started, without the
// pronunciation that may follow it.
func readCell(t *tokens, start xml.StartElement) (cell, error) {
	c := cell{kind: attribute(start, "t"), style: attribute(start, "s")}
	var value []byte
	for outside, inValue, inPronunciation := t.depth-1, false, false; t.depth > outside; {
		token, err := t.Token()
		if err != nil {
			return c, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			inValue, inPronunciation = name == "v" || name == "t", inPronunciation || name == "rPh"
			c.isFormula, c.hasValue = c.isFormula || name == "f", c.hasValue || inValue
		case xml.EndElement:
			inValue = false
		case xml.CharData:
			if inValue && !inPronunciation {
				value = append(value, token...)
			}
		}
		if len(value) > maxTokenBytes {
			return c, errLongToken
		}
	}
	c.value = string(value)
	return c, nil
}

func (w *workbook) readSharedStrings(t *tokens) error {
	return t.eachElement(func(element xml.StartElement) error {
		if element.Name.Local != "si" {
			return nil
		}
		const stringCost = 32
		c, err := readCell(t, element)
		w.sharedStrings = append(w.sharedStrings, c.value)
		if w.sharedBytes += stringCost + len(c.value); w.sharedBytes > maxFileBytes {
			return errTooLarge
		}
		return err
	})
}

// readSheet writes a sheet as [sparse] text, in which line n is row n.
func (w *workbook) readSheet(part string) (string, error) {
	var text strings.Builder
	row, column, line, width := 0, 0, 1, 0
	write := func(cell string) error {
		if row > line {
			width = 0
		}
		if row < line || row > maxSheetRows || column <= width || column > maxColumns {
			return fmt.Errorf("the cell in row %d, column %d is out of place", row, column)
		}
		if cell = trimCell(cell); cell == "" {
			return nil
		}
		if row <= sampleLines {
			if w.topCells += column - width; w.topCells > maxTopCells {
				return errWideTops
			}
		}
		cell = strings.Repeat("\n", row-line) + sparseCell(column-1-width, cell)
		if line, width, w.written = row, column, w.written+len(cell); w.written > maxFileBytes {
			return errTooLarge
		}
		text.WriteString(cell)
		return nil
	}
	visit := func(t *tokens, element xml.StartElement) error {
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
			c, err := readCell(t, element)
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
	err := w.read(part, maxUnpackedBytes, func(t *tokens) error {
		return t.eachElement(func(element xml.StartElement) error { return visit(t, element) })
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

var onOneLine = strings.NewReplacer("\n", " ", "\r", " ", "_x000D_", " ")

// text writes a cell as a text file would hold it.
func (w *workbook) text(c cell) (string, error) {
	switch {
	case c.isFormula && w.lacksResult(c):
		return uncalculated, nil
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
	return onOneLine.Replace(c.value), nil
}

// lacksResult knows the stand-ins that libraries store for a formula, which they cannot calculate.
func (w *workbook) lacksResult(formula cell) bool {
	if formula.value == "" {
		return !formula.hasValue || formula.kind != "str" || w.awaitsCalculation
	}
	number, err := strconv.ParseFloat(formula.value, 64)
	return w.awaitsCalculation && formula.kind != "s" && err == nil && number == 0
}
