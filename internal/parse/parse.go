// Package parse reads the value of one option. An error says what the value must
// be, and leaves it to the caller to name the option.
package parse

import (
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
	"time"
)

// Count reads a positive whole number.
func Count(text string) (int, error) {
	if count, err := strconv.Atoi(text); err == nil && count > 0 {
		return count, nil
	}
	if count, err := strconv.ParseFloat(text, 64); err == nil && count >= 1 && count < 1e15 && count == math.Floor(count) {
		return int(count), nil // such as 1e5
	}
	return 0, errors.New("it must be a positive whole number")
}

// Seed reads a whole number that is not negative.
func Seed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("it must be a whole number, 0 or more")
	}
	return seed, nil
}

// Finite reads any number but NaN and infinity.
func Finite(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, errors.New("it must be a finite number")
	}
	return value, nil
}

// NotNegative reads a finite number that is 0 or more.
func NotNegative(text string) (float64, error) {
	value, err := Finite(text)
	if err == nil && value < 0 {
		err = errors.New("it must not be negative")
	}
	return math.Abs(value), err // without the sign of -0
}

// List splits at commas.
func List(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		items = append(items, strings.TrimSpace(item))
	}
	return items
}

// Paths is [List], but leaves whole the path of a file that has a comma in it.
func Paths(text string) []string {
	if _, err := os.Stat(text); err == nil {
		return []string{text}
	}
	return List(text)
}

// Positive reads a finite number above 0.
func Positive(text string) (float64, error) {
	value, err := Finite(text)
	if err == nil && value <= 0 {
		err = errors.New("it must be positive")
	}
	return value, err
}

// Duration reads a positive time with its unit.
func Duration(text string) (time.Duration, error) {
	if value, err := time.ParseDuration(text); err == nil && value > 0 {
		return value, nil
	}
	return 0, errors.New("it must be a positive time, such as 500ms, 30s or 10m")
}
