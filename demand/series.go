package demand

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"slices"
)

// series is a file's multipliers, interpolated linearly.
type series struct {
	times      []float64
	tracks     []track // those for all places first
	staticLoad float64
}

type track struct {
	valueColumn
	times  []float64 // of the shares, if the column has gaps
	shares []float64
}

func (s *series) at(seconds float64, load, sun []float64) {
	for i := range load {
		load[i], sun[i] = s.staticLoad, 1
	}
	after, _ := slices.BinarySearch(s.times, seconds)
	after = min(max(after, 1), len(s.times)-1)
	weight := (seconds - s.times[after-1]) / (s.times[after] - s.times[after-1])
	for i := range s.tracks {
		t, into := &s.tracks[i], load
		if t.quantity == ofSolar {
			into = sun
		}
		var share float64
		if t.times == nil {
			share = max(0, t.shares[after-1]+weight*(t.shares[after]-t.shares[after-1]))
		} else {
			share = max(0, t.acrossGaps(seconds))
		}
		for _, place := range t.places {
			into[place] = share
		}
		if t.places == nil {
			for place := range into {
				into[place] = share
			}
		}
	}
}

// acrossGaps interpolates between the values that there are, and holds the first and the last.
func (t *track) acrossGaps(seconds float64) float64 {
	after, isExact := slices.BinarySearch(t.times, seconds)
	if isExact || after == 0 || after == len(t.times) {
		return t.shares[min(after, len(t.times)-1)]
	}
	before := after - 1
	return t.shares[before] + (t.shares[after]-t.shares[before])*(seconds-t.times[before])/(t.times[after]-t.times[before])
}

func readProfile(source ProfileSource, setting Setting) (*Profile, error) {
	c, err := openColumns(source)
	if err != nil {
		return nil, err
	}
	times, scale, err := c.readTimes(source.Spacing)
	if err != nil {
		return nil, err
	}
	if err := c.findValues(source, setting.Places, times); err != nil {
		return nil, err
	}
	start, end, err := scale.window(source.From, source.To)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Place, err)
	}
	c.warnOfHoles(times, scale, start, end)
	s := &series{times: times, staticLoad: setting.StaticLoad}
	if s.tracks, err = c.readTracks(times, map[quantity]float64{ofLoad: source.LoadPeak, ofSolar: source.SolarPeak}); err != nil {
		return nil, err
	}
	c.warnOfIdleColumns(setting.Places)
	midnight := wholeDay * math.Floor(scale.first/wholeDay)
	return &Profile{
		Name: filepath.Base(source.Name), Hash: s.hash(start, end), Warnings: c.warnings,
		StartSeconds: start - midnight, DurationSeconds: end - start, midnight: midnight, series: s,
	}, nil
}

// hash covers the figures, however the file was saved and whatever it is called.
func (s *series) hash(start, end float64) string {
	// Gaps are filled first, unless they are more than the largest file has room for cells.
	const mostFilled = 1 << 26
	sum := sha256.New()
	var buffer []byte
	write := func(values ...float64) {
		for _, value := range values {
			if buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(value)); len(buffer) >= 4096 {
				_, _ = sum.Write(buffer) // a hash takes all
				buffer = buffer[:0]
			}
		}
	}
	write(start, end)
	write(s.times...)
	for _, t := range s.tracks {
		buffer = fmt.Append(buffer, t.quantity, t.places)
		if t.times == nil || len(s.times) > mostFilled/len(s.tracks) {
			write(t.times...)
			write(t.shares...)
			continue
		}
		for _, seconds := range s.times {
			write(t.acrossGaps(seconds))
		}
	}
	_, _ = sum.Write(buffer)
	return fmt.Sprintf("%x", sum.Sum(nil))
}
