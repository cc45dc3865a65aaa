package mfile

import (
	"errors"
	"fmt"
	"strings"
)

// columnNames is one of MATPOWER's idx functions: its outputs, in order, and their values.
type columnNames struct {
	names  string
	values []float64
}

var columnFunctions = map[string]columnNames{
	"idx_bus": {
		"PQ PV REF NONE BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN",
		[]float64{1, 2, 3, 4, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17},
	},
	"idx_brch": {
		"F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF QF PT QT MU_SF MU_ST " +
			"ANGMIN ANGMAX MU_ANGMIN MU_ANGMAX",
		[]float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 12, 13, 20, 21},
	},
	"idx_gen": {
		"GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX MU_PMIN MU_QMAX MU_QMIN " +
			"PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
		[]float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 22, 23, 24, 25, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21},
	},
	"idx_cost": {
		"PW_LINEAR POLYNOMIAL MODEL STARTUP SHUTDOWN NCOST COST",
		[]float64{1, 2, 1, 2, 3, 4, 5},
	},
}

// columnFunction recognises a call such as idx_bus or idx_bus().
func (m *machine) columnFunction(call *expr) (columnNames, bool) {
	if call.kind == indexExpr && len(call.operands) == 1 {
		call = call.operands[0]
	}
	columns, ok := columnFunctions[call.text]
	return columns, ok && call.kind == nameExpr && m.isFree(call.text)
}

// assignColumns goes by position, as MATLAB does, whatever the targets are called.
func (m *machine) assignColumns(s *statement, columns columnNames) error {
	if len(s.targets) > len(columns.values) {
		return fmt.Errorf("the function has only %d outputs", len(columns.values))
	}
	for i, target := range s.targets {
		path, whole := target.path()
		if !whole {
			return errors.New("column numbers can be assigned only to plain names")
		}
		m.store(path, &value{matrix: scalar(columns.values[i])}, s.line)
	}
	return nil
}

func (m *machine) defineConstants(line int) error {
	for _, columns := range columnFunctions {
		if err := m.spend(structFieldCost * len(columns.values)); err != nil {
			return err
		}
		for i, name := range strings.Fields(columns.names) {
			m.store([]string{name}, &value{matrix: scalar(columns.values[i])}, line)
		}
	}
	return nil
}
