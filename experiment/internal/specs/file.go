package specs

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/internal/textfile"
)

// ReadSpec reads a TOML experiment file. Its paths and commands start from its folder.
func ReadSpec(path string) (Spec, error) {
	const largestBytes = 4 << 20
	text, err := textfile.Read(path, largestBytes)
	if err != nil {
		return Spec{}, err
	}
	return ParseSpec(path, text)
}

// fileFrame is what an experiment file has beside its options.
type fileFrame struct {
	Format  int          `toml:"format,omitempty"`
	Profile string       `toml:"profile,omitempty"` // one, in place of the list profiles
	Methods []MethodSpec `toml:"method,omitempty"`
}

// ParseSpec is [ReadSpec] for a file's text.
func ParseSpec(path, text string) (Spec, error) {
	// A later format may have other keys, so the number is looked at first.
	header := struct{ Format int }{formats.Format}
	if toml.Unmarshal([]byte(text), &header) == nil {
		if err := formats.Check(path, header.Format); err != nil {
			return Spec{}, err
		}
	}
	var frame fileFrame
	var values map[string]any
	if err := toml.Unmarshal([]byte(text), &values); err != nil {
		return Spec{}, describeTOMLError(path, err)
	}
	// The decoder tells a key's line only if it does not know the key, as it does not know the options.
	err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&frame)
	others, onlyUnknown := errors.AsType[*toml.StrictMissingError](err)
	if err != nil && !onlyUnknown {
		return Spec{}, describeTOMLError(path, err)
	}
	spec := Spec{Seed: 1, Dir: filepath.Dir(path), Methods: frame.Methods, Profile: demand.ProfileSource{Name: frame.Profile}}
	for _, other := range cmp.Or(others, &toml.StrictMissingError{}).Errors {
		key := strings.Join(other.Key(), ".")
		if err := spec.setKey(key, values[key]); err != nil {
			line, _ := other.Position()
			return Spec{}, fmt.Errorf("%s:%d: %w", path, line, err)
		}
	}
	if frame.Profile != "" && spec.Profiles != nil {
		return Spec{}, fmt.Errorf("%s: give profile or profiles, not both", path)
	}
	return spec, nil
}

func (s *Spec) setKey(key string, value any) error {
	advice := `"testbed help keys" lists the keys`
	for _, o := range Options() {
		if strings.EqualFold(key, o.Key()) && value != nil {
			return o.setFromFile(s, value)
		}
		if name := strings.ReplaceAll(key, "_", "-"); name == o.Name || name == o.Name+"s" {
			advice = "write " + o.Key()
		}
	}
	return fmt.Errorf("unknown key %q: %s", key, advice)
}

// setFromFile takes one value for a list too.
func (o Option) setFromFile(s *Spec, value any) error {
	items, isList := value.([]any)
	if !isList || !o.TakesList() {
		items = []any{value}
	}
	o.field.clear(s)
	for _, item := range items {
		text, unset := fmt.Sprint(item), false
		switch item := item.(type) {
		case string, bool:
		case int64:
			unset, text = item == 0, o.numberText(text)
		case float64:
			unset, text = item == 0, o.numberText(strconv.FormatFloat(item, 'f', -1, 64))
		default:
			if o.field.form == quoted {
				return errors.New("write this value as one text, in quotes")
			}
			return fmt.Errorf("%s takes a single value", o.Key())
		}
		var err error
		if o.field.form == quoted {
			err = o.field.add(s, text)
		} else if !unset || !o.field.zeroIsUnset {
			err = o.Set(s, text)
		}
		if err != nil {
			return fmt.Errorf("%s is %.40s: %w", o.Key(), fmt.Sprint(item), err)
		}
	}
	return nil
}

func (o Option) numberText(number string) string {
	if o.field.form == inSeconds {
		return number + "s"
	}
	return number
}

func describeTOMLError(path string, err error) error {
	if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := located.Position()
		return fmt.Errorf("%s:%d: %s", path, line, strings.TrimPrefix(located.Error(), "toml: "))
	}
	return fmt.Errorf("%s: %w", path, err)
}
