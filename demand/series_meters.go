package demand

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

// Meters' exports come in two more layouts: a row for each day, and a row for each time and register.

var periodName = lazy.Regexp(`(?i)^(?:(\d\d?:\d\d(?::00)?(?: ?[ap]m)?)(?: ?(?:-|to) ?\d.*)?|(?:hh?|he|hr|hour|period|interval|kwh)?[ _]?(\d{1,3}))$`)

// periodColumns returns the columns of a table that has a row for each day and a column for each period of it.
func (c *columns) periodColumns() (positions []int) {
	if c.date < 0 || c.time >= 0 {
		return nil
	}
	for position, name := range c.Names {
		parts := periodName().FindStringSubmatch(name)
		if parts != nil && (parts[1] != "" || whole(parts[2])-len(positions) == 1 || whole(parts[2]) == len(positions)) {
			positions = append(positions, position)
		}
	}
	if !slices.Contains([]int{24, 25, 48, 50, 96, 100, 144, 288}, len(positions)) {
		return nil
	}
	return positions
}

// unfold gives each period of each day a row.
func (c *columns) unfold(periods []int, source ProfileSource) (*columns, error) {
	names, times := []string{c.Names[c.date], "period", "value"}, make([]string, len(periods))
	for i, position := range periods {
		if times[i] = periodName().FindStringSubmatch(c.Names[position])[1]; times[i] != "" {
			names[1] = "time"
		} else {
			times[i] = strconv.Itoa(i + 1)
		}
	}
	var days []string
	for row := range c.Rows() {
		if !strings.ContainsAny(row.Text(c.date), "0123456789") && hasSummaryLabel(row) {
			continue
		}
		var day strings.Builder
		for i, position := range periods {
			if sheet.IsGap(row.Text(position)) {
				continue
			}
			value, err := row.Number(position)
			if err != nil {
				return nil, err
			}
			day.WriteString(`"` + inOneCell.Replace(row.Text(c.date)[:min(len(row.Text(c.date)), 40)]) + "\"\t" + times[i] + "\t" + sheet.Figure(value) + "\n")
		}
		if days = append(days, day.String()); len(days)*len(periods) > 1_000_000 {
			return nil, c.Errorf("its days have more than the limit of 1000000 periods")
		}
	}
	if scale, err := c.settleDates(); err == nil {
		first, _ := c.readMoment(c.firstRows[0], scale) // a faulty date is reported below
		if last, err := c.readMoment(c.lastRow, scale); err == nil && last.date.Before(first.date) {
			slices.Reverse(days)
		}
	}
	unfolded, err := timedColumns(sheet.Built(c.Place+"[a row for each period]", names, strings.Join(days, ""), 1), source)
	if err == nil {
		unfolded.warnings = append([]string{c.Place + ": each row is taken as a day of " + strconv.Itoa(len(periods)) + " periods"}, unfolded.warnings...)
	}
	return unfolded, err
}

// keepImports leaves out the rows of other registers, where a column of labels tells what is drawn from what is fed in.
func (c *columns) keepImports() bool {
	const mostLabels = 8
	for position := range c.Names[:min(len(c.Names), 30)] {
		if first := c.firstRows[0].Text(position); first == "" || meaningOf(wordsOf(first)) == meansNothingKnown || sheet.IsNumber(first) {
			continue
		}
		isImport := map[string]bool{}
		for row := range c.Rows() {
			if _, seen := isImport[row.Text(position)]; !seen && len(isImport) <= mostLabels {
				isImport[row.Text(position)] = meaningOf(wordsOf(row.Text(position))) == meansLoad
			}
		}
		kept := slices.DeleteFunc(slices.Sorted(maps.Keys(isImport)), func(label string) bool { return !isImport[label] })
		if len(kept) == 0 || len(kept) == len(isImport) || len(isImport) > mostLabels {
			continue
		}
		for row := range c.Rows() {
			if !isImport[row.Text(position)] {
				c.leftOut[row.Line] = true
			}
		}
		c.warnf("its times repeat, so only the rows of %.80q are read", strings.Join(kept, ", "))
		return true
	}
	return false
}
