package panels

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/parse"
)

// Control is an input of a panel.
type Control struct {
	// Kind is "slider", "timeline" (a slider that can play), "choice", "text" or "button".
	Kind  string `json:"kind"`
	Key   string `json:"key"`
	Label string `json:"label"`
	// Values are a slider's stops or the choices, and Index is the place of the present one.
	Values []string `json:"values,omitempty"`
	Labels []string `json:"labels,omitempty"` // of the choices
	Index  int      `json:"index"`
	// Text is the value as it is shown, and Hint an example of it.
	Text string `json:"text"`
	Hint string `json:"hint,omitempty"`
	// Sets is what a button does to the state. Without any, it is disabled.
	Sets map[string]string `json:"sets,omitempty"`
	// Clears lists the keys that lose their meaning when this one changes.
	Clears []string `json:"clears,omitempty"`

	fault error
}

// checkControls reports the values of a link that the controls could not take.
func (c *call) checkControls() (err error) {
	for _, control := range c.Controls {
		if control.fault != nil {
			err = errors.Join(err, fmt.Errorf("the link has %s=%.40s, which was not used: %w", control.Key, c.State[control.Key], control.fault))
		}
	}
	return err
}

// checkKeys reports what a link sets in vain, as by a misspelt name.
func (c *call) checkKeys(keys []string) (err error) {
	for _, key := range slices.Sorted(maps.Keys(c.State)) {
		if !slices.Contains(keys, key) {
			err = errors.Join(err, fmt.Errorf("the link has %.40q, which was not used: this page takes %s", key, strings.Join(keys, ", ")))
		}
	}
	return err
}

func (c *call) last() *Control { return &c.Controls[len(c.Controls)-1] }

func plain(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

// slider adds one, and returns its value. The format has one verb, for that value. A link may give one between two stops.
func (c *call) slider(key, label, format string, stops []float64, start float64) float64 {
	control, value := Control{Kind: "slider", Key: key, Label: label}, start
	if text, moved := c.State[key]; moved {
		low, high := stops[0], stops[len(stops)-1]
		if given, err := parse.Finite(text); err != nil || given < low || given > high {
			control.fault = fmt.Errorf("it must be a number from %g to %g", low, high)
		} else {
			value = given
		}
	}
	for i, stop := range stops {
		if control.Values = append(control.Values, plain(stop)); math.Abs(stop-value) < math.Abs(stops[control.Index]-value) {
			control.Index = i
		}
	}
	control.Text = fmt.Sprintf(format, value)
	c.Controls = append(c.Controls, control)
	return value
}

// whole is a slider of whole numbers.
func (c *call) whole(key, label, format string, stops []float64, start float64) int {
	c.slider(key, label, format, stops, start)
	value := stops[c.last().Index]
	c.last().Text = fmt.Sprintf(format, value)
	return int(value)
}

// timeline is a slider over the moments from 0 to last, which can play.
func (c *call) timeline(key, label string, last, start int) int {
	moment := c.whole(key, label, "%g", evenly(0, float64(last), 1), float64(start))
	c.last().Kind = "timeline"
	return moment
}

// tidy drops the digits that only rounding made.
func tidy(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64) // it was a number just now
	return rounded
}

// evenly lists the multiples of step from low to high.
func evenly(low, high, step float64) (stops []float64) {
	for k := int(math.Ceil(low/step - 1e-9)); float64(k) <= high/step+1e-9; k++ {
		stops = append(stops, tidy(float64(k)*step))
	}
	return stops
}

// decades lists round numbers from low to high, eight in each decade.
func decades(low, high float64) (stops []float64) {
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, factor := range []float64{1, 1.5, 2, 2.5, 3, 4, 5, 7} {
			if stop := tidy(factor * math.Pow10(power)); stop >= low && stop <= high {
				stops = append(stops, stop)
			}
		}
	}
	return stops
}

type option struct{ value, label string }

// choice adds one whose first option is the default.
func (c *call) choice(key, label string, options ...option) string {
	control := Control{Kind: "choice", Key: key, Label: label}
	for _, o := range options {
		control.Values, control.Labels = append(control.Values, o.value), append(control.Labels, o.label)
	}
	if value, moved := c.State[key]; moved {
		if control.Index = slices.Index(control.Values, value); control.Index < 0 {
			control.Index, control.fault = 0, errors.New("it is not among the choices")
		}
	}
	c.Controls = append(c.Controls, control)
	return control.Values[control.Index]
}

// openChoice also offers the value of a link, and leaves it to the command's own check.
func (c *call) openChoice(key, label string, options ...option) string {
	if value := c.State[key]; value != "" && !slices.ContainsFunc(options, func(o option) bool { return o.value == value }) {
		options = append(options, option{value, value})
	}
	return c.choice(key, label, options...)
}

func (c *call) button(key, label string, sets map[string]string) {
	c.Controls = append(c.Controls, Control{Kind: "button", Key: key, Label: label, Sets: sets})
}
