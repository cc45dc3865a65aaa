package child

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
)

const protocolVersion = 1

// message is a line in either direction; its type says which fields it has.
type message struct {
	Type     string `json:"type"`
	Protocol int    `json:"protocol,omitzero"`

	Lower           vector               `json:"lower,omitzero"`
	Upper           vector               `json:"upper,omitzero"`
	ConstraintCount *int                 `json:"constraint_count,omitzero"`
	Optimum         *float64             `json:"optimum,omitzero"`
	Tolerances      vector               `json:"tolerances,omitzero"`
	Start           vector               `json:"start,omitzero"`
	Budget          int                  `json:"budget,omitzero"`
	Seed            *uint32              `json:"seed,omitzero"`
	Noise           *float64             `json:"noise,omitzero"`
	Settings        *algorithms.Settings `json:"settings,omitzero"`

	Points      []vector `json:"points,omitzero"`
	Objectives  vector   `json:"objectives,omitzero"`
	Constraints []vector `json:"constraints,omitzero"`
	Remaining   *int     `json:"remaining,omitzero"`

	X vector `json:"x,omitzero"`
	Y vector `json:"y,omitzero"`

	Message string `json:"message,omitzero"`
}

// vector refuses null, which some encoders write for NaN and which would read as 0.
type vector []float64

func (v *vector) UnmarshalJSON(data []byte) error {
	if data[0] == '[' && bytes.Contains(data, []byte("null")) {
		return errors.New("null stands where a number belongs")
	}
	return json.Unmarshal(data, (*[]float64)(v))
}

func (p *process) send(m message) error {
	line, err := json.Marshal(m)
	if err == nil {
		p.writeLine(line)
	}
	return err
}

// receive reads a message of one of the given types.
func (p *process) receive(types ...string) (m message, err error) {
	line, err := p.readLine()
	if err != nil {
		return m, err
	}
	if err := json.Unmarshal(line, &m); err != nil {
		if line[0] == '{' && (bytes.Contains(bytes.ToLower(line), []byte("nan")) || bytes.Contains(line, []byte("Inf"))) {
			return m, errors.New("it sent NaN or infinity")
		}
		if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && line[0] == '{' {
			return m, fmt.Errorf("its field %q cannot take a JSON %s: counts are whole numbers, and points and constraints are lists of lists", mistyped.Field, mistyped.Value)
		}
		return m, fmt.Errorf("it printed something that is not a message, where logs belong on stderr: %w", err)
	}
	switch {
	case m.Protocol != 0 && m.Protocol != protocolVersion:
		return m, fmt.Errorf("it speaks protocol %d, and this testbed speaks %d", m.Protocol, protocolVersion)
	case m.Type == "error":
		return m, errors.New("it reported: " + printable([]byte(m.Message)))
	case !slices.Contains(types, m.Type):
		return m, fmt.Errorf("it sent a message of type %q, where one of %q belongs", m.Type, types)
	}
	return m, nil
}
