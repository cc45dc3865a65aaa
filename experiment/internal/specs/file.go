package specs

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/internal/textfile"
)

// specFile is the TOML form of a [Spec].
type specFile struct {
	Format         int       `toml:"format"`
	Title          string    `toml:"title,omitempty"`
	Cases          []word    `toml:"cases,omitempty"`
	KV             float64   `toml:"kv,omitempty"`
	Loads          string    `toml:"loads,omitempty"`
	NoControls     bool      `toml:"no_controls,omitempty"`
	Scenarios      []string  `toml:"scenarios,omitempty"`
	BlackBox       string    `toml:"blackbox,omitempty"`
	SharedBlackBox bool      `toml:"shared_blackbox,omitempty"`
	Instance       string    `toml:"instance,omitempty"`
	InstanceSeeds  []uint64  `toml:"instance_seeds,omitempty"`
	CurtailKW      *float64  `toml:"curtail_kw,omitempty"`
	TargetKW       *float64  `toml:"target_kw,omitempty"`
	VMinPU         *float64  `toml:"vmin,omitempty"`
	VMaxPU         *float64  `toml:"vmax,omitempty"`
	Noise          []float64 `toml:"noise,omitempty"`

	Profile         string   `toml:"profile,omitempty"`
	Profiles        []string `toml:"profiles,omitempty"`
	TimeColumn      word     `toml:"time_column,omitempty"`
	LoadColumn      word     `toml:"load_column,omitempty"`
	SolarColumn     word     `toml:"solar_column,omitempty"`
	SpacingSeconds  float64  `toml:"spacing_seconds,omitempty"`
	LoadPeak        float64  `toml:"load_peak,omitempty"`
	SolarPeak       float64  `toml:"solar_peak,omitempty"`
	From            word     `toml:"from,omitempty"`
	To              word     `toml:"to,omitempty"`
	IntervalSeconds float64  `toml:"interval_seconds,omitempty"`
	Price           *float64 `toml:"price,omitempty"`

	Budget         int          `toml:"budget,omitempty"`
	Runs           int          `toml:"runs,omitempty"`
	Seed           uint64       `toml:"seed"`
	Checkpoints    int          `toml:"checkpoints,omitempty"`
	TimeoutSeconds float64      `toml:"timeout_seconds,omitempty"`
	Methods        []MethodSpec `toml:"method"`
}

// word reads 141 as well as "141".
type word struct{ Text string }

func (w word) MarshalText() ([]byte, error) { return []byte(w.Text), nil }

func (w *word) UnmarshalText(text []byte) error {
	w.Text = string(text)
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
	header := struct{ Format int }{formats.Format}
	if toml.Unmarshal([]byte(text), &header) == nil {
		if err := formats.Check(path, header.Format); err != nil {
			return Spec{}, err
		}
	}
	file := specFile{Seed: 1}
	if err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&file); err != nil {
		return Spec{}, describeTOMLError(path, err)
	}
	spec, err := file.spec()
	if err != nil {
		return Spec{}, fmt.Errorf("%s: %w", path, err)
	}
	spec.Dir = filepath.Dir(path)
	return spec, nil
}

func (file specFile) spec() (_ Spec, err error) {
	if file.Profile != "" && file.Profiles != nil {
		return Spec{}, errors.New("give profile or profiles, not both")
	}
	duration := func(key string, seconds float64) time.Duration {
		if seconds != 0 && !(seconds >= 1e-9 && seconds < 1e9) {
			err = fmt.Errorf("%s is %g: it must be positive and finite", key, seconds)
		}
		return time.Duration(math.Round(seconds * float64(time.Second)))
	}
	spec := Spec{
		Title: file.Title, Scenarios: file.Scenarios, BlackBox: file.BlackBox,
		Instance: file.Instance, InstanceSeeds: file.InstanceSeeds, CurtailKW: file.CurtailKW, TargetKW: file.TargetKW,
		Noise: file.Noise, Methods: file.Methods, Budget: file.Budget, Runs: file.Runs, Seed: file.Seed,
		CaseOptions: cases.Options{KV: file.KV, LoadsFile: file.Loads, NoControls: file.NoControls},
		VMinPU:      file.VMinPU, VMaxPU: file.VMaxPU, Profiles: file.Profiles, Price: file.Price,
		Profile: demand.ProfileSource{
			Name: file.Profile, TimeColumn: file.TimeColumn.Text, LoadColumn: file.LoadColumn.Text, SolarColumn: file.SolarColumn.Text,
			Spacing: duration("spacing_seconds", file.SpacingSeconds), LoadPeak: file.LoadPeak, SolarPeak: file.SolarPeak,
			From: file.From.Text, To: file.To.Text,
		},
		Interval: duration("interval_seconds", file.IntervalSeconds), Timeout: duration("timeout_seconds", file.TimeoutSeconds),
		SharedBlackBox: file.SharedBlackBox, Checkpoints: file.Checkpoints,
	}
	for _, name := range file.Cases {
		spec.Cases = append(spec.Cases, name.Text)
	}
	return spec, err
}

func describeTOMLError(path string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s:%d: unknown key %q: docs/experiments.md lists the keys", path, line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := located.Position()
		cause := strings.TrimPrefix(located.Error(), "toml: ")
		if strings.HasSuffix(cause, fmt.Sprintf("%T", word{})) {
			cause = "write this value as one text, in quotes"
		}
		return fmt.Errorf("%s:%d: %s", path, line, cause)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// TOML returns the experiment as a file. Paths are written as they are, so they
// will start from that file's folder.
func (s Spec) TOML() ([]byte, error) {
	file := specFile{
		Format: formats.Format, Title: s.Title, Scenarios: s.Scenarios, BlackBox: s.BlackBox,
		Instance: s.Instance, InstanceSeeds: s.InstanceSeeds, CurtailKW: s.CurtailKW, TargetKW: s.TargetKW,
		Noise: s.Noise, Methods: s.Methods, Budget: s.Budget, Runs: s.Runs, Seed: s.Seed, TimeoutSeconds: s.Timeout.Seconds(),
		KV: s.CaseOptions.KV, Loads: s.CaseOptions.LoadsFile, NoControls: s.CaseOptions.NoControls,
		VMinPU: s.VMinPU, VMaxPU: s.VMaxPU, Profiles: s.Profiles, IntervalSeconds: s.Interval.Seconds(), Price: s.Price,
		TimeColumn: word{s.Profile.TimeColumn}, LoadColumn: word{s.Profile.LoadColumn}, SolarColumn: word{s.Profile.SolarColumn},
		SpacingSeconds: s.Profile.Spacing.Seconds(), LoadPeak: s.Profile.LoadPeak, SolarPeak: s.Profile.SolarPeak,
		From: word{s.Profile.From}, To: word{s.Profile.To}, SharedBlackBox: s.SharedBlackBox, Checkpoints: s.Checkpoints,
	}
	if len(s.Profiles) == 0 {
		file.Profile = s.Profile.Name
	}
	for _, name := range s.Cases {
		file.Cases = append(file.Cases, word{name})
	}
	return toml.Marshal(file)
}
