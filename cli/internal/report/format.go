package report

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/zogrid/zogrid/experiment"
)

// oneLine turns control characters, which no output format shows as text, into spaces.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || c == 0xFFFE || c == 0xFFFF {
			return ' '
		}
		return c
	}, text)
}

// shorten cuts the middle, as the end of a label often tells it from another.
func shorten(text string, most int) string {
	runes := []rune(oneLine(text))
	if len(runes) > most {
		return string(runes[:most/2-2]) + "..." + string(runes[len(runes)-most/2+1:])
	}
	return string(runes)
}

func counted(count int, noun string) string {
	return fmt.Sprint(count, " ", noun, pick(count == 1, "", "s"))
}

// amount has three figures, or all those before the point.
func amount(value float64) string {
	return fmt.Sprintf(pick(math.Abs(value) >= 100 && math.Abs(value) < 1e12, "%.0f", "%.3g"), value)
}

func pick[T ~string](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// shown formats a figure for people, with a dash for one that is unknown.
func shown(format string, value *float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value)
}

// gapText is a percentage, except against an optimum of 0, where a gap is a plain difference.
func gapText(p *experiment.Problem, gap *float64) string {
	return pick(p.Reference.Objective == 0, shown("%.3g", gap), percent(gap))
}

func percent(share *float64) string {
	switch {
	case share == nil:
		return "-"
	case *share >= 1 && *share < 1e5:
		return fmt.Sprintf("%.0f%%", 100**share)
	}
	return fmt.Sprintf("%.3g%%", 100**share)
}

// exact formats a figure for programs, with an empty cell for one that is unknown.
func exact[T int | float64](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

func seconds(value float64) string {
	if value < 0.9995 {
		return fmt.Sprintf("%.3g ms", 1000*value)
	}
	return fmt.Sprintf("%.1f s", value)
}

// violationUnit is that of the constraints of a problem, in brackets.
func violationUnit(p *experiment.Problem) string {
	switch {
	case p.Grid() != nil:
		return " (p.u.)"
	case p.Plant != nil:
		return " (kW)"
	}
	return ""
}
