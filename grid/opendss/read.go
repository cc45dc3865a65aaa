// Package opendss reads the circuit that an OpenDSS script describes. Whatever
// could change the snapshot is applied as DSS C-API 0.14.5 applies it, or is
// refused with its file and line. Nothing is ever written or run.
package opendss

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/internal/lazy"
)

// Options change what is read.
type Options struct {
	// NoControls leaves out all controls: taps and capacitors stay as the script sets them.
	NoControls bool
}

// ReadFile reads a master file and the files that it redirects to.
func ReadFile(path string, options Options) (c *circuit.Circuit, warnings []string, err error) {
	r := newReader(options)
	r.at.file = path
	text, err := r.readText(path)
	if err != nil {
		return nil, nil, err
	}
	r.runFile(path, text)
	return r.result()
}

// Parse reads a script that needs no other file. Messages call it by name.
func Parse(name, script string, options Options) (c *circuit.Circuit, warnings []string, err error) {
	r := newReader(options)
	r.standalone, r.at.file = true, name
	r.runFile(name, script)
	return r.result()
}

var scriptLine = lazy.Regexp(
	`(?im)^[ \t]*(new[ \t]+(object[ \t]*=[ \t]*)?["']?[a-z_]+\.[^\s=]|(redirect|compile)[ \t]+[^\s=]|set[ \t]+defaultbasefreq)`)

// Recognise reports whether data looks like an OpenDSS script.
func Recognise(data []byte) bool {
	text, err := decode(data)
	return err == nil && scriptLine().MatchString(text)
}

// place is a line of a script.
type place struct {
	file string
	line int
}

func (p place) String() string {
	if p.line == 0 {
		return p.file
	}
	return fmt.Sprintf("%s:%d", p.file, p.line)
}

// reader runs a script. The first failure is kept and ends the run after the
// statement at hand; until then, values that could not be read are harmless ones.
type reader struct {
	options Options
	state

	at       place
	subject  string // what the statement is about, for messages
	err      error
	warnings []string
	warned   map[string]bool

	standalone                 bool
	folder                     string
	open, files                []string
	bytesRead                  int
	filesRead                  int
	work                       int
	mapBytesRead, mapFilesRead int
	defaultHertz               float64 // outlives Clear
}

// state is what Clear forgets.
type state struct {
	name            string // of the circuit; empty until there is one
	objects         []*object
	byName          map[string]*object
	byClass         map[*class][]*object
	active          *object
	copy            *object // of the active object, if like= was what made that active
	variables       map[string]string
	undefinedShapes map[string]*object

	hertz, baseHertz       float64
	loadFactor, genFactor  float64
	hour                   float64
	earth                  earthModel
	basesKV                []float64
	busBasesKV             map[string]float64
	coordinates            map[string]circuit.Point
	controlMode            string
	controlModeAt          place
	solved, editedAfterRun bool
}

func newReader(options Options) *reader {
	r := &reader{options: options, defaultHertz: 60, warned: map[string]bool{}}
	r.clear()
	return r
}

func (r *reader) clear() {
	r.state = state{
		byName: map[string]*object{}, byClass: map[*class][]*object{}, variables: map[string]string{}, busBasesKV: map[string]float64{},
		undefinedShapes: map[string]*object{}, hertz: r.defaultHertz, baseHertz: r.defaultHertz, loadFactor: 1, genFactor: 1, earth: deri, controlMode: "static",
	}
}

// aside returns a reader of values and files whose failures are not the script's. It holds on to none of the objects.
func (r *reader) aside() *reader {
	return &reader{state: state{variables: r.variables}, standalone: r.standalone, warned: map[string]bool{}}
}

func (r *reader) message(format string, arguments ...any) string {
	text := fmt.Sprintf(format, arguments...)
	if r.subject != "" {
		text = r.subject + ": " + text
	}
	return r.at.String() + ": " + text
}

func (r *reader) fail(format string, arguments ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s", r.message(format, arguments...))
	}
}

// warn reports the first case of each kind.
func (r *reader) warn(format string, arguments ...any) {
	if !r.warned[format] {
		r.warned[format] = true
		r.warnings = append(r.warnings, r.message(format, arguments...))
	}
}

func (r *reader) result() (*circuit.Circuit, []string, error) {
	if r.subject = ""; r.name == "" {
		r.fail(`there is no "New Circuit": give the master file, which redirects to the others`)
	}
	var c *circuit.Circuit
	if r.err == nil {
		c = r.build()
	}
	if r.err != nil {
		return nil, nil, r.err
	}
	for _, path := range r.files {
		if path = filepath.Clean(path); !slices.Contains(c.Files, path) {
			c.Files = append(c.Files, path)
		}
	}
	return c, r.warnings, nil
}
