package threephase_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/ieee123"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// jumpyLoad swings far enough to reverse the power, and has jumps both longer and shorter than the delays.
func jumpyLoad(second int) float64 {
	share := 0.65 + 0.4*math.Sin(float64(second)/150)
	if second/47%3 == 1 {
		share += 0.2
	}
	if second/11%13 == 5 {
		share -= 0.2
	}
	return share
}

// Each fixture ends with what OpenDSS's controls did under jumpyLoad, in lines that start with "!=".
func TestEveryKindOfControlActsAsInOpenDSS(t *testing.T) {
	paths, err := filepath.Glob("testdata/swings/*.dss")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			want, got := map[string]string{}, map[string]string{}
			for _, line := range strings.Split(string(text), "\n!= ")[1:] {
				name, moves, _ := strings.Cut(strings.TrimSpace(line), " ")
				want[name] += " " + moves
			}
			s := withControls(t, readFixture(t, path))
			startAt(t, s, jumpyLoad(0))
			controls, before := s.Controls(), positions(s)
			for i, control := range controls {
				got[control.Name] = fmt.Sprint(" ", before[i])
			}
			for second := 1; second <= 1800; second++ {
				if second%500 == 0 {
					s = s.Clone()
				}
				scaleLoads(s, jumpyLoad(second))
				require.NoError(t, s.Step(1))
				for i, position := range positions(s) {
					if position != before[i] {
						before[i] = position
						got[controls[i].Name] += fmt.Sprintf(" %d:%d", second, position)
					}
				}
			}
			require.Equal(t, want, got)
		})
	}
}

func TestALongStepIsManyShortOnes(t *testing.T) {
	paths, err := filepath.Glob("testdata/swings/*.dss")
	require.NoError(t, err)
	for _, path := range paths {
		long := withControls(t, readFixture(t, path))
		short := long.Clone()
		for i, seconds := range []int{17, 1, 900, 60, 16, 400} {
			scaleLoads(long, 0.2+0.9*float64(i%2))
			scaleLoads(short, 0.2+0.9*float64(i%2))
			require.NoError(t, long.Step(float64(seconds)))
			for range seconds {
				require.NoError(t, short.Step(1))
			}
			require.Equal(t, positions(short), positions(long), "%s, step %d", path, i)
			require.Equal(t, fmt.Sprint(short.Operations()), fmt.Sprint(long.Operations()))
		}
	}
}

func TestADelayIsKeptWithStepsOfATenthOfASecond(t *testing.T) {
	s := withControls(t, ieee123.Circuit(opendss.Options{}))
	scaleLoads(s, 0.3)
	atRest := positions(s)
	require.NoError(t, s.Step(0))
	for range 149 {
		require.NoError(t, s.Step(0.1))
	}
	require.Equal(t, atRest, positions(s))
	require.NoError(t, s.Step(0.1))
	require.Equal(t, atRest[0]-1, positions(s)[0])
	require.Error(t, s.Step(math.NaN()))
}

func TestControlsStayPutUnlessAskedToAct(t *testing.T) {
	c := ieee123.Circuit(opendss.Options{})
	held, without := withControls(t, c), newSolver(t, c)
	scaleLoads(held, 0.3)
	scaleLoads(without, 0.3)
	require.NoError(t, without.Step(3600))
	require.Empty(t, without.Controls())
	require.InDeltaSlice(t, measure(t, without, c), measure(t, held, c), 1e-9)
}

func TestATimeSwitchFollowsTheHourThatIsSet(t *testing.T) {
	s := withControls(t, parse(t, `New Circuit.c basekv=12.47
New Capacitor.k bus1=sourcebus
New CapControl.clock capacitor=k type=time on=8 off=17`))
	s.SetHour(7)
	for _, step := range [][2]int{{3614, 0}, {1, 1}, {9*3600 - 1, 1}, {1, 0}, {15 * 3600, 1}} {
		require.NoError(t, s.Step(float64(step[0])))
		require.Equal(t, []int{step[1]}, positions(s), step)
	}
}

func TestHuntingLeavesASolution(t *testing.T) {
	c := parse(t, `New Circuit.c basekv=12.47 mvasc3=20 mvasc1=20
New Load.l bus1=sourcebus kw=10 kvar=500
New Capacitor.big bus1=sourcebus kvar=1200
New CapControl.narrow element=Vsource.source capacitor=big type=voltage on=118 off=122`)
	s := withControls(t, c)
	var hunting *threephase.HuntingError
	require.ErrorAs(t, s.Rest(), &hunting)
	require.NoError(t, s.Sensitivities(1, nil, nil, nil))
	// In time it only wears out: it closes after 315 s, and opens 15 s later.
	require.NoError(t, s.Step(3300))
	_, operations := s.Operations()
	require.InDelta(t, 20, operations, 1)
}
