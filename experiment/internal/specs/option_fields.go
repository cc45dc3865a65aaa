package specs

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/zogrid/zogrid/internal/parse"
)

// form is how an experiment file writes a value.
type form int

const (
	quoted    form = iota
	bare           // a number, true or false
	inSeconds      // a time, as a number
)

// kind is a type of value, with its check.
type kind[T comparable] struct {
	parse func(text string) (T, error)
	form  form
}

var (
	words       = kind[string]{func(text string) (string, error) { return text, nil }, quoted}
	finite      = kind[float64]{parse.Finite, bare}
	positive    = kind[float64]{parse.Positive, bare}
	notNegative = kind[float64]{parse.NotNegative, bare}
	count       = kind[int]{parse.Count, bare}
	seed        = kind[uint64]{parse.Seed, bare}
	duration    = kind[time.Duration]{parse.Duration, inSeconds}

	onOff = kind[bool]{func(text string) (bool, error) {
		on, err := strconv.ParseBool(text)
		if err != nil {
			err = errors.New("it must be true or false")
		}
		return on, err
	}, bare}
	chance = kind[float64]{func(text string) (float64, error) {
		value, err := parse.NotNegative(text)
		if err != nil || value >= 1 {
			err = errors.New("it must be a chance such as 0.1, at least 0 and under 1")
		}
		return value, err
	}, bare}
	wait = kind[time.Duration]{func(text string) (time.Duration, error) {
		value, err := time.ParseDuration(text)
		if err != nil || value < 0 {
			err = errors.New("it must be 0, or a time with its unit, such as 500ms or 5s")
		}
		return value, err
	}, inSeconds}
)

func oneOf(choices ...string) kind[string] {
	return kind[string]{func(text string) (string, error) {
		if !slices.Contains(choices, text) {
			return "", errors.New("it must be " + strings.Join(choices, " or "))
		}
		return text, nil
	}, quoted}
}

// field reads and writes one field of a spec as text, whatever its type.
type field struct {
	form  form
	split func(text string) ([]string, error) // nil unless the field is a list
	add   func(s *Spec, text string) error
	texts func(s *Spec) []string // nil while it is unset
	copy  func(to, from *Spec)
	// zeroIsUnset lets a file write 0 for "not given".
	zeroIsUnset bool
}

func (f field) clear(s *Spec) { f.copy(s, &Spec{}) }

// one is a field whose zero value means that it is unset.
func one[T comparable](k kind[T], at func(*Spec) *T) field {
	return field{
		form: k.form, zeroIsUnset: true,
		add: func(s *Spec, text string) (err error) {
			*at(s), err = k.parse(text)
			return err
		},
		texts: func(s *Spec) []string {
			if *at(s) == *new(T) {
				return nil
			}
			return []string{fmt.Sprint(*at(s))}
		},
		copy: func(to, from *Spec) { *at(to) = *at(from) },
	}
}

// always is a field that has a value even at zero.
func always[T comparable](k kind[T], at func(*Spec) *T) field {
	f := one(k, at)
	f.texts = func(s *Spec) []string { return []string{fmt.Sprint(*at(s))} }
	return f
}

// optional is a field that is nil while it is unset.
func optional[T comparable](k kind[T], at func(*Spec) **T) field {
	return field{
		form: k.form,
		add: func(s *Spec, text string) error {
			value, err := k.parse(text)
			*at(s) = &value
			return err
		},
		texts: func(s *Spec) []string {
			if *at(s) == nil {
				return nil
			}
			return []string{fmt.Sprint(**at(s))}
		},
		copy: func(to, from *Spec) { *at(to) = *at(from) },
	}
}

func list[T comparable](k kind[T], split func(string) ([]string, error), at func(*Spec) *[]T) field {
	return field{
		form: k.form, split: split,
		add: func(s *Spec, text string) error {
			value, err := k.parse(text)
			*at(s) = append(*at(s), value)
			return err
		},
		texts: func(s *Spec) (texts []string) {
			for _, value := range *at(s) {
				texts = append(texts, fmt.Sprint(value))
			}
			return texts
		},
		copy: func(to, from *Spec) { *at(to) = slices.Clone(*at(from)) },
	}
}
