package experiment

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/zogrid/zogrid/internal/textfile"
)

// specFile is the TOML form of a [Spec].
type specFile struct {
	Format         int          `toml:"format"`
	Title          string       `toml:"title,omitempty"`
	Cases          []caseName   `toml:"cases,omitempty"`
	Scenarios      []string     `toml:"scenarios,omitempty"`
	BlackBox       string       `toml:"blackbox,omitempty"`
	Instance       string       `toml:"instance,omitempty"`
	InstanceSeeds  []uint64     `toml:"instance_seeds,omitempty"`
	CurtailKW      *float64     `toml:"curtail_kw,omitempty"`
	TargetKW       *float64     `toml:"target_kw,omitempty"`
	Noise          []float64    `toml:"noise,omitempty"`
	Budget         int          `toml:"budget,omitempty"`
	Runs           int          `toml:"runs,omitempty"`
	Seed           uint64       `toml:"seed"`
	TimeoutSeconds float64      `toml:"timeout_seconds,omitempty"`
	Methods        []MethodSpec `toml:"method"`
}

// caseName reads 141 as well as "141".
type caseName struct{ text string }

func (c caseName) MarshalText() ([]byte, error) { return []byte(c.text), nil }

func (c *caseName) UnmarshalText(text []byte) error {
	c.text = string(text)
	return nil
}

// ReadSpec reads a TOML experiment file. Its paths and commands start from its folder.
func ReadSpec(path string) (Spec, error) {
	const largestBytes = 4 << 20
	text, err := textfile.Read(path, largestBytes)
	if err != nil {
		return Spec{}, err
	}
	return ParseSpec(path, text)
}

// ParseSpec is [ReadSpec] for a file's text.
func ParseSpec(path, text string) (Spec, error) {
	// A later format may have other keys, so the number is looked at first.
	header := struct{ Format int }{Format}
	if toml.Unmarshal([]byte(text), &header) == nil {
		if err := checkFormat(path, header.Format); err != nil {
			return Spec{}, err
		}
	}
	file := specFile{Seed: 1}
	if err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&file); err != nil {
		return Spec{}, describeTOMLError(path, err)
	}
	if !(file.TimeoutSeconds >= 0 && file.TimeoutSeconds < 1e9) {
		return Spec{}, fmt.Errorf("%s: timeout_seconds is %g: it must be positive and finite", path, file.TimeoutSeconds)
	}
	spec := Spec{
		Title: file.Title, Scenarios: file.Scenarios, BlackBox: file.BlackBox,
		Instance: file.Instance, InstanceSeeds: file.InstanceSeeds, CurtailKW: file.CurtailKW, TargetKW: file.TargetKW,
		Noise: file.Noise, Methods: file.Methods, Budget: file.Budget, Runs: file.Runs, Seed: file.Seed,
		Dir: filepath.Dir(path), Timeout: time.Duration(file.TimeoutSeconds * float64(time.Second)),
	}
	for _, name := range file.Cases {
		spec.Cases = append(spec.Cases, name.text)
	}
	return spec, nil
}

func describeTOMLError(path string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s:%d: unknown key %q: docs/experiments.md lists the keys", path, line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := located.Position()
		return fmt.Errorf("%s:%d: %s", path, line, strings.TrimPrefix(located.Error(), "toml: "))
	}
	return fmt.Errorf("%s: %w", path, err)
}

// TOML returns the experiment as a file. Paths are written as they are, so they
// will start from that file's folder.
func (s Spec) TOML() ([]byte, error) {
	file := specFile{
		Format: Format, Title: s.Title, Scenarios: s.Scenarios, BlackBox: s.BlackBox,
		Instance: s.Instance, InstanceSeeds: s.InstanceSeeds, CurtailKW: s.CurtailKW, TargetKW: s.TargetKW,
		Noise: s.Noise, Methods: s.Methods, Budget: s.Budget, Runs: s.Runs, Seed: s.Seed, TimeoutSeconds: s.Timeout.Seconds(),
	}
	for _, name := range s.Cases {
		file.Cases = append(file.Cases, caseName{name})
	}
	return toml.Marshal(file)
}
