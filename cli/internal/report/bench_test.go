package report

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/experiment"
)

// BenchmarkWrite makes the whole report of five methods on case141: its figures in three formats.
func BenchmarkWrite(b *testing.B) {
	spec := experiment.Spec{Runs: 5, Budget: 5000}
	for _, name := range []string{"zoeg", "zoceg", "zobceg", "zogda", "zosqp"} {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: name})
	}
	results, dir := execute(b, spec), b.TempDir()
	for b.Loop() {
		require.NoError(b, New(results).Write(dir))
	}
}
