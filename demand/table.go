package demand

import (
	"fmt"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// layout is one kind of instance file.
type layout struct {
	purpose string
	columns []string
}

var (
	userLayout = layout{"the convex scenario", []string{"user", "a", "b", "load_kw", "gamma"}}
	loadLayout = layout{"a grid scenario (penalized or voltage)", []string{"bus", "kind", "a", "b"}}
)

func (l layout) String() string { return strings.Join(l.columns, ",") }

// row is a record of an instance file, whose cells go by their columns' names.
type row struct {
	sheet.Row
	table *sheet.Table
}

// readTable returns the data rows of an instance file. The other layouts serve
// to recognise a file meant for another scenario.
func readTable(path string, want layout, others ...layout) ([]row, error) {
	file, err := sheet.Open(path)
	if err != nil {
		return nil, err
	}
	table, err := file.Table(sheet.Required(want.columns...)...)
	if err != nil {
		for _, other := range others {
			if file.Has(sheet.Required(other.columns...)...) && !file.Has(sheet.Required(want.columns...)...) {
				return nil, fmt.Errorf("%s: this is an instance of %s, with the columns %s; %s needs %s",
					path, other.purpose, other, want.purpose, want)
			}
		}
		return nil, err
	}
	rows := make([]row, 0, table.Len())
	for r := range table.Rows() {
		rows = append(rows, row{r, table})
	}
	return rows, nil
}

func (r row) errorf(column, format string, args ...any) error {
	return r.Errorf(r.table.Column(column), format, args...)
}

func (r row) text(column string) string             { return r.Text(r.table.Column(column)) }
func (r row) number(column string) (float64, error) { return r.Number(r.table.Column(column)) }
func (r row) identifier(column string) (int, error) { return r.Identifier(r.table.Column(column)) }

func (r row) nonNegative(column string) (float64, error) {
	return r.NonNegative(r.table.Column(column))
}
