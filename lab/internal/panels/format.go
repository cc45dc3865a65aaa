package panels

import (
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// figure writes three digits, and all that come before the point.
func figure(value float64) string {
	if size := math.Abs(value); size >= 999.5 && size < 1e9 {
		return fmt.Sprintf("%.0f", value)
	}
	return fmt.Sprintf("%.3g", value)
}

func percent(share float64) string { return figure(100*share) + "%" }

// known writes a value that may be unknown.
func known(value *float64, write func(float64) string) string {
	if value == nil {
		return "–"
	}
	return write(*value)
}

func queriesOrNever(count *int) string {
	if count == nil {
		return "never"
	}
	return strconv.Itoa(*count)
}

// record adds a row to the data that can be saved.
func (c *call) record(name string, values ...float64) {
	if !c.Save {
		return
	}
	row := []string{name}
	for _, value := range values {
		row = append(row, plain(value))
	}
	c.rows = append(c.rows, row)
}

// csvText marks as text the names that a spreadsheet would take for formulas.
func csvText(rows [][]string) string {
	for _, row := range rows {
		for i, cell := range row {
			first := strings.TrimSpace(cell)
			if _, err := strconv.ParseFloat(cell, 64); err != nil && first != "" && strings.ContainsAny(first[:1], "=+-@") {
				row[i] = "'" + cell
			}
		}
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(rows) // a builder takes every write
	return text.String()
}
