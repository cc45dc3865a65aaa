package sheet

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/zogrid/zogrid/internal/lazy"
)

// style is what a cell's format makes of its number, which for a date counts days.
type style uint8

const (
	plainStyle style = iota
	dateStyle
	timeStyle
	percentStyle
)

// literalFormat matches the parts of a format code that are not fields: quoted
// and escaped text, padding, colours and locales.
var literalFormat = lazy.Regexp(`"[^"]*"|[\\_*].|\[[^\]]{3,}\]|general`)

func styleOf(formatID int, code string) style {
	code = literalFormat().ReplaceAllString(strings.ToLower(code), "")
	within := func(first, last int) bool { return code == "" && first <= formatID && formatID <= last }
	switch {
	case strings.ContainsAny(code, "yd"), within(14, 17), within(22, 22), within(27, 31), within(36, 36), within(50, 58):
		return dateStyle
	case strings.ContainsAny(code, "hs"), within(18, 21), within(32, 35), within(45, 47):
		return timeStyle
	case strings.Contains(code, "%"), within(9, 10):
		return percentStyle
	}
	return plainStyle
}

func (w *workbook) readStyles(t *tokens) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var sheet struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := t.outlineDecoder().Decode(&sheet); err != nil {
		return err
	}
	custom := map[int]style{}
	for _, f := range sheet.Formats {
		custom[f.ID] = styleOf(f.ID, f.Code)
	}
	for _, f := range sheet.Cells {
		s, isCustom := custom[f.ID]
		if !isCustom {
			s = styleOf(f.ID, "")
		}
		w.styles = append(w.styles, s)
	}
	return nil
}

// numberText writes a date as 2020-01-31T10:00:00, a time as 10:00:00, and a percentage as 80.0%.
func (w *workbook) numberText(number float64, styleIndex string) string {
	const lastDay, msPerDay = 2958465, 86_400_000 // the end of the year 9999
	i, _ := strconv.Atoi(styleIndex)
	switch {
	case i < 0 || i >= len(w.styles) || w.styles[i] == plainStyle:
		return Figure(number)
	case w.styles[i] == percentStyle && math.Abs(number) < 1e15:
		// Moving the point, unlike multiplying, keeps the very bits.
		whole, decimals, _ := strings.Cut(strconv.FormatFloat(number, 'f', -1, 64), ".")
		decimals += "00"
		hundredths, _ := strconv.Atoi(strings.TrimPrefix(whole, "-") + decimals[:2])
		return unmistakable(fmt.Sprintf("%s%d.%s0", whole[:strings.Count(whole, "-")], hundredths, strings.TrimRight(decimals[2:], "0"))) + "%"
	case !(0 <= number && number <= lastDay):
		return Figure(number)
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	ms := int64(math.Round(number * msPerDay))
	moment := time.UnixMilli(epoch.UnixMilli() + ms).UTC()
	// A date may be shown as a time of day, but no series lasts ten years.
	if w.styles[i] == timeStyle && number < 3650 {
		return fmt.Sprintf("%02d:%s", ms/3_600_000, moment.Format("04:05.999"))
	}
	return moment.Format("2006-01-02T15:04:05.999")
}

// unmistakable keeps 1.234 from being taken for a thousand, in a sheet with decimal commas in its text.
func unmistakable(number string) string {
	if _, decimals, _ := strings.Cut(number, "."); len(decimals) == 3 {
		return number + "0"
	}
	return number
}
