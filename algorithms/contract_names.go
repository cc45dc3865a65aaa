package algorithms

import "fmt"

// Names say what each part of a problem is, such as "q at bus 18". Each list is
// either nil or complete.
type Names struct {
	Variables    []string `json:"variables,omitempty"`
	Constraints  []string `json:"constraints,omitempty"`
	Measurements []string `json:"measurements,omitempty"`
}

// Variable returns the name of a variable, or else one such as "x[3]".
func (n Names) Variable(i int) string { return nameOr(n.Variables, "x", i) }

// Constraint returns the name of a constraint, or else one such as "constraint[3]".
func (n Names) Constraint(j int) string { return nameOr(n.Constraints, "constraint", j) }

// Measurement returns the name of a measurement, or else one such as "measurement[3]".
func (n Names) Measurement(k int) string { return nameOr(n.Measurements, "measurement", k) }

func nameOr(names []string, kind string, i int) string {
	if i < len(names) {
		return names[i]
	}
	return fmt.Sprintf("%s[%d]", kind, i)
}

// Names returns those of the problem. Only a method that gets the measurements gets their names.
func (o *Oracle) Names() Names {
	names := o.problem.Names
	if o.problem.Structure == nil {
		names.Measurements = nil
	}
	return names
}
