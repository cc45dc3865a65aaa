package specs

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/grid/circuit"
)

func TestCircuitsOfOneNameGoByTheirFiles(t *testing.T) {
	var opened []Family
	for _, path := range []string{"a/peak.dss", "a/Master.dss", "b/Master.dss", "c/b/Master.dss"} {
		opened = append(opened, Family{CaseName: path, Network: cases.Case{Circuit: &circuit.Circuit{Name: "t"}}})
	}
	tellApart(opened)
	for i, want := range []string{"t (peak.dss)", "t (a)", "t (b)", "t (b) (4)"} {
		require.Equal(t, want, opened[i].Network.Name())
	}
}
