package pandapower

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
)

// value is the text of one valid JSON value, or empty for one that is absent. It is
// taken apart only on demand and without copying, as a year of profiles has millions of cells.
type value string

// parseJSON checks JSON as Python writes it, with bare NaN and Infinity.
func parseJSON(text string) (value, error) {
	strict := make([]byte, 0, len(text))
	for rest := text; rest != ""; {
		plain := strings.IndexAny(rest, `"NI`)
		if plain < 0 {
			plain = len(rest)
		}
		strict, rest = append(strict, rest[:plain]...), rest[plain:]
		// The stand-ins are as long as the words, so that an error's offset holds.
		switch {
		case strings.HasPrefix(rest, "NaN"):
			strict, rest = append(strict, "0  "...), rest[len("NaN"):]
		case strings.HasPrefix(rest, "Infinity"):
			strict, rest = append(strict, "0       "...), rest[len("Infinity"):]
		case rest != "":
			length := 1
			if rest[0] == '"' {
				length = stringLength(rest)
			}
			strict, rest = append(strict, rest[:length]...), rest[length:]
		}
	}
	if json.Valid(strict) {
		return value(strings.TrimSpace(text)), nil
	}
	err := json.Unmarshal(strict, &struct{}{})
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("line %d: %w", 1+strings.Count(text[:min(int(syntax.Offset), len(text))], "\n"), err)
	}
	return "", fmt.Errorf("the JSON is damaged or cut short: %w", err)
}

// stringLength measures the quoted string that text starts with.
func stringLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

// parts yields the elements of an array, or the keys and values of an object in turn.
func (v value) parts(opening byte) iter.Seq[value] {
	return func(yield func(value) bool) {
		if v == "" || v[0] != opening {
			return
		}
		text := string(v)
		for i, start, depth := 1, 1, 0; i < len(text); i++ {
			switch c := text[i]; {
			case c == '"':
				i += stringLength(text[i:]) - 1
			case c == '[' || c == '{':
				depth++
			case depth > 0 && (c == ']' || c == '}'):
				depth--
			case depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}'):
				if part := strings.TrimSpace(text[start:i]); part != "" && !yield(value(part)) {
					return
				}
				start = i + 1
			}
		}
	}
}

func (v value) elements() iter.Seq[value] { return v.parts('[') }

// members is empty for anything but an object.
func (v value) members() map[string]value {
	members, key := map[string]value{}, value("")
	for part := range v.parts('{') {
		if key == "" {
			key = part
		} else {
			members[key.text()], key = part, ""
		}
	}
	return members
}

// contents returns the data inside pandapower's wrapper {"_class": …, "_object": …},
// or else the value itself. The class is never looked up.
func (v value) contents() value {
	if v != "" && v[0] == '{' {
		if inside, ok := v.members()["_object"]; ok {
			return inside
		}
	}
	return v
}

// embedded parses the JSON that a string holds, and returns any other value as it is.
func (v value) embedded() (value, error) {
	if !v.isString() {
		return v, nil
	}
	return parseJSON(v.text())
}

func (v value) isString() bool { return v != "" && v[0] == '"' }

func (v value) isNull() bool { return v == "" || v == "null" || v == "NaN" }

// text is a string's content, or a number as it is written.
func (v value) text() (text string) {
	switch {
	case v.isNull():
		return ""
	case !v.isString():
		return string(v)
	case json.Unmarshal([]byte(v), &text) != nil:
		return ""
	}
	return text
}

// number is NaN for a null. It also reads a truth value, and a number in quotes or in NumPy's wrapper.
func (v value) number() (number float64, ok bool) {
	switch text := v.contents().text(); text {
	case "":
		return math.NaN(), true
	case "true", "True":
		return 1, true
	case "false", "False":
		return 0, true
	default:
		number, err := strconv.ParseFloat(text, 64)
		return number, err == nil
	}
}
