package mfile

import (
	"fmt"
	"slices"
)

// build evaluates a literal. Outside a loop each is evaluated once at most, so
// the result may take over its cells.
func (m *machine) build(l *literal) (*Matrix, error) {
	if m.loops > 0 {
		if err := m.spend(len(l.cells)); err != nil {
			return nil, err
		}
		l = &literal{slices.Clone(l.cells), l.rowEnds, slices.Clone(l.rowLines), l.computed}
	}
	blocks := map[int]*Matrix{} // by position: the cells that are not single numbers
	logical := len(l.cells) > 0 && len(l.computed) == len(l.cells)
	for _, cell := range l.computed {
		block, err := m.numbers(cell.source)
		if err != nil {
			return nil, locate(cell.line, err)
		}
		logical = logical && block.logical
		if block.isScalar() {
			l.cells[cell.position] = block.cells[0]
		} else {
			blocks[cell.position] = block
		}
	}
	var result *Matrix
	var err error
	if len(blocks) == 0 {
		result, err = l.plainMatrix()
	} else {
		result, err = m.concatenate(l, blocks)
	}
	if err == nil {
		result.logical = logical
	}
	return result, err
}

func (l *literal) rowSpan(row int) (start, end int) {
	if row > 0 {
		start = int(l.rowEnds[row-1])
	}
	return start, int(l.rowEnds[row])
}

func (l *literal) width(row int) int {
	start, end := l.rowSpan(row)
	return end - start
}

func (l *literal) plainMatrix() (*Matrix, error) {
	result := &Matrix{Rows: len(l.rowEnds), cells: l.cells, rowLines: l.rowLines}
	if result.Rows == 0 {
		return result, nil
	}
	result.Cols = l.width(0)
	if result.Rows > 2 && l.width(1) == l.width(2) {
		result.Cols = l.width(1) // so that a faulty first row is the one blamed
	}
	for row := range result.Rows {
		if l.width(row) != result.Cols {
			return nil, l.raggedRow(row, l.width(row), result.Cols)
		}
	}
	return result, nil
}

func (l *literal) raggedRow(row, width, expected int) error {
	return &Error{int(l.rowLines[row]), fmt.Sprintf("this row has %d columns where others have %d", width, expected)}
}

func (m *machine) concatenate(l *literal, blocks map[int]*Matrix) (*Matrix, error) {
	result := &Matrix{}
	for row, line := range l.rowLines {
		parts, height, width := l.rowParts(row, blocks)
		if len(parts) == 0 {
			continue
		}
		if slices.ContainsFunc(parts, func(part *Matrix) bool { return part.Rows != height }) {
			return nil, &Error{int(line), "matrices side by side have different numbers of rows"}
		}
		if result.Rows > 0 && width != result.Cols {
			return nil, l.raggedRow(row, width, result.Cols)
		}
		if err := checkSize(result.Rows+height, width); err != nil {
			return nil, err
		}
		if err := m.spend(height * width); err != nil {
			return nil, err
		}
		result.Rows, result.Cols = result.Rows+height, width
		result.cells = slices.Grow(result.cells, height*width)
		result.rowLines = slices.Grow(result.rowLines, height)
		for i := range height {
			for _, part := range parts {
				result.cells = append(result.cells, part.Row(i)...)
			}
			result.rowLines = append(result.rowLines, int32(parts[0].RowLine(i)))
		}
	}
	return result, nil
}

// rowParts returns the matrices that stand side by side in a row, less the empty ones.
func (l *literal) rowParts(row int, blocks map[int]*Matrix) (parts []*Matrix, height, width int) {
	for start, end := l.rowSpan(row); start < end; {
		part, next := blocks[start], start+1
		if part == nil {
			for next < end && blocks[next] == nil {
				next++
			}
			part = &Matrix{Rows: 1, Cols: next - start, cells: l.cells[start:next], rowLines: l.rowLines[row : row+1]}
		}
		if len(part.cells) > 0 {
			parts, height, width = append(parts, part), part.Rows, min(width+part.Cols, maxMatrixCells+1)
		}
		start = next
	}
	return parts, height, width
}
