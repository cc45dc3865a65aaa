package opendss

import (
	"math"
	"strconv"
	"strings"
)

// value is the text given for a property. Its methods read it as one type or
// another, and make the reader fail if it is not of that type.
type value struct {
	text   string
	quoted bool
	folder string // that a file's name in it is relative to
	r      *reader
}

func (v value) lower() string { return strings.ToLower(v.text) }

func parseNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsInf(x, 0) && !math.IsNaN(x) && !strings.ContainsAny(text, "xX_")
}

// number reads a figure or, in quotes or brackets, a formula in reverse Polish notation.
func (v value) number() float64 {
	x, ok := parseNumber(v.text)
	if !ok && v.quoted {
		x, ok = calculate(v.items())
	}
	if !ok {
		v.r.fail("%.60q is not a number", v.text)
		return 1
	}
	return x
}

func (v value) positive() float64 {
	x := v.number()
	if x <= 0 {
		v.r.fail("%s must be positive", v.text)
		return 1
	}
	return x
}

func (v value) integer(least, most int) int {
	x := math.RoundToEven(v.number())
	if x < float64(least) || x > float64(most) {
		v.r.fail("%s must be from %d to %d", v.text, least, most)
		return least
	}
	return int(x)
}

const mostConductors = 48

func (v value) conductors() int { return v.integer(1, mostConductors) }

// yes follows OpenDSS, for which "1" and "on" mean no.
func (v value) yes() bool {
	text := v.lower()
	if !strings.ContainsAny(text[:1], "ytnf0") {
		v.r.warn("%.60q is read as no, as OpenDSS reads it; write yes or no", v.text)
	}
	return text[0] == 'y' || text[0] == 't'
}

// choice returns the first of the words that the value abbreviates, or else begins with.
func (v value) choice(words ...string) string {
	text := v.lower()
	for _, word := range words {
		if strings.HasPrefix(word, text) {
			return word
		}
	}
	for _, word := range words {
		if strings.HasPrefix(text, word) {
			return word
		}
	}
	v.r.fail("%.60q is none of %s", v.text, strings.Join(words, ", "))
	return words[0]
}

func (v value) isDelta() bool {
	word := v.choice("wye", "delta", "y", "ln", "ll")
	return word == "delta" || word == "ll"
}

// unit is a length in metres, or 0 for none.
type unit float64

const (
	foot     unit = 0.3048
	kilofoot unit = 304.8
)

var units = map[string]unit{
	"no": 0, "mi": 1609.344, "kf": kilofoot, "km": 1000, "m": 1, "me": 1, "ft": foot, "in": 0.0254, "cm": 0.01, "mm": 0.001,
}

func (v value) unit() unit {
	text := v.lower()
	u, ok := units[text[:min(2, len(text))]]
	if !ok {
		v.r.fail("%.60q is not a unit of length: use none, mi, kft, km, m, ft, in, cm or mm", v.text)
	}
	return u
}

// metres takes a length without a unit as being in metres.
func (u unit) metres() float64 {
	if u == 0 {
		return 1
	}
	return float64(u)
}

// in returns how many of another unit make one u; 1 unless both are known.
func (u unit) in(other unit) float64 {
	if u == 0 || other == 0 {
		return 1
	}
	return float64(u / other)
}

// items splits an array.
func (v value) items() (items []value) {
	for s := (scanner{rest: v.text}); !s.done() && v.r.err == nil; {
		text, quoted, _ := s.token()
		if text == "" {
			break // as in OpenDSS
		}
		items = append(items, v.r.value(text, quoted))
	}
	return items
}

// numbers reads an array, which may be in a file.
func (v value) numbers() (numbers []float64) {
	if key, _, named := strings.Cut(v.lower(), "="); named {
		return v.numbersInFile(strings.TrimSpace(key))
	}
	for _, item := range v.items() {
		numbers = append(numbers, item.number())
	}
	return numbers
}

func (v value) complex() complex128 {
	parts := append(v.numbers(), 0, 0)
	return complex(parts[0], parts[1])
}

// symmetric reads a matrix of order n by rows, between bars, whole or as its
// lower triangle. Entries that are left out are 0.
func (v value) symmetric(n int) []float64 {
	entries := make([]float64, n*n)
	for i, row := range strings.Split(strings.TrimRight(v.text, "|"+blanks), "|") {
		if i == n {
			v.r.warn("the matrix has more rows than the %d phases, and is cut to size as in OpenDSS", n)
			break
		}
		numbers := v.r.value(row, true).numbers()
		if len(numbers) > n {
			v.r.fail("row %d has %d entries for %d phases: give the phases first, and part the rows with |", i+1, len(numbers), n)
			break
		}
		for j, x := range numbers {
			entries[i*n+j], entries[j*n+i] = x, x
		}
	}
	return entries
}
