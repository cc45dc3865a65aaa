package lab

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/experiment"
)

// shows requires that a text such as "12.3%" or "0.9131 p.u." is a value, to its last digit.
func (b browser) shows(text string, value float64) {
	b.Helper()
	if text == "< 0.001%" {
		require.Less(b, value, 1e-5)
		return
	}
	digits, isPercent := strings.CutSuffix(strings.Fields(text)[0], "%")
	if isPercent {
		value *= 100
	}
	shown, err := strconv.ParseFloat(digits, 64)
	require.NoError(b, err)
	mantissa, exponent, _ := strings.Cut(digits, "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	require.InDelta(b, value, shown, 0.501*math.Pow10(power-len(decimals)), text)
}

// flowAgrees compares the first page with its command.
func (b browser) flowAgrees() {
	b.Helper()
	type voltage struct {
		VmPU float64 `json:"vm_pu"`
	}
	var flow struct {
		LossesMW     float64 `json:"losses_mw"`
		Buses, Nodes []voltage
		Loadings     []struct {
			Element string
			Loading float64
		}
	}
	out, complaint := b.shell(b.commands("feeder")[0] + " -json")
	require.NoError(b, json.Unmarshal([]byte(out), &flow), complaint)
	var voltages []float64
	for _, v := range append(flow.Buses, flow.Nodes...) {
		if v.VmPU > 0.1 {
			voltages = append(voltages, v.VmPU)
		}
	}
	b.shows(b.fact("Lowest voltage"), slices.Min(voltages))
	b.shows(b.fact("Highest voltage"), slices.Max(voltages))
	b.shows(b.fact("Losses"), 1000*flow.LossesMW)
	loadings := map[string]float64{}
	for _, l := range flow.Loadings {
		loadings[l.Element] = l.Loading
	}
	for _, row := range b.table("feeder") {
		b.shows(row[1], loadings[row[0]])
	}
}

func (b browser) runsOf(commands ...string) (runs []experiment.Run) {
	b.Helper()
	for _, command := range commands {
		var digest struct{ Runs []experiment.Run }
		out, complaint := b.shell(command + " -json")
		require.NoError(b, json.Unmarshal([]byte(out), &digest), complaint)
		runs = append(runs, digest.Runs...)
	}
	return runs
}

// costsOf runs commands that end in eval.
func (b browser) costsOf(commands []string) (costs []float64) {
	b.Helper()
	out, complaint := b.shell(strings.Join(commands, "\n"))
	require.Empty(b, complaint)
	for line := range strings.Lines(out) {
		cost, err := strconv.ParseFloat(strings.Fields(line)[0], 64)
		require.NoError(b, err)
		costs = append(costs, cost)
	}
	return costs
}

func solvedAt(run experiment.Run) string {
	if run.SolvedAt == nil {
		return "never"
	}
	return fmt.Sprint(*run.SolvedAt)
}

func (b browser) staticRunsAgree(rows [][]string, runs []experiment.Run) {
	b.Helper()
	require.Len(b, runs, len(rows))
	for i, run := range runs {
		require.Equal(b, run.Label, rows[i][0])
		if count, err := strconv.Atoi(rows[i][1]); err == nil && run.Label == "zosqp" && run.SolvedAt != nil {
			require.InDelta(b, *run.SolvedAt, count, 1) // its count can differ by one between platforms
		} else {
			require.Equal(b, solvedAt(run), rows[i][1])
		}
		b.shows(rows[i][3], *run.Objective)
		b.shows(rows[i][4], *run.Gap)
	}
}

// dayAgrees compares the fifth page with its command.
func (b browser) dayAgrees() {
	b.Helper()
	rows, runs := b.table("day"), b.runsOf(b.commands("day")...)
	require.Len(b, rows, 5)
	require.Len(b, runs, 5)
	for i, run := range runs {
		require.Equal(b, run.Label, rows[i][0])
		b.shows(rows[i][2], *run.Live.Regret)
		b.shows(rows[i][3], run.Live.FeasibleShare)
		b.shows(rows[i][4], *run.Live.HighestVmPU)
		b.shows(rows[i][5], *run.Live.CurtailedKWh)
	}
}

// testNumbers runs the commands that each page shows.
func testNumbers(b browser) {
	b.load("")
	for _, state := range []string{"", "case=141&load=1.7&sun=40&bus=80&kw=-600&kvar=400", "case=cigre-lv&sun=90", "case=ieee123&load=0.7&sun=60"} {
		b.follow("feeder?" + state)
		b.flowAgrees()
	}

	for _, state := range []string{"", "probes=random&seed=4&x1=9.9", "probes=central&noise=0"} {
		b.follow("slopes?" + state)
		rows, costs := b.table("slopes"), b.costsOf(b.commands("slopes"))
		require.Len(b, costs, len(rows))
		for i, cost := range costs {
			b.shows(rows[i][1], cost)
		}
	}

	b.follow("extra-step?step=0.3&start=5&pace=0.8&block=7")
	for _, panel := range []string{"saddle", "race"} {
		b.staticRunsAgree(b.table(panel), b.runsOf(b.commands(panel)...))
	}

	const solar = "play?puzzle=solar&round=2&tries=0_0_0_0_0_0~500_0_0_-200_-800_-600"
	b.follow(solar)
	rows, costs := b.table("play"), b.costsOf(b.commands("play"))
	require.Len(b, costs, 2)
	b.shows(rows[0][2], costs[1])
	b.follow(solar + "&done=1")
	b.shows(b.table("play")[1][3], float64(*b.runsOf(b.commands("play")[2])[0].SolvedAt))

	b.follow("day?model=0.3&switch=12:00+open+6-7+close+18-33")
	b.dayAgrees()
	b.follow("day?noise=0.0005")
	b.dayAgrees()
	b.follow("day?delay=6&noise=0.0005")
	b.dayAgrees()
	b.follow("day?delay=6")
	b.dayAgrees()
	b.follow("day?case=69&delay=2&noise=0.002&switch=auto")
	b.dayAgrees()

	b.follow("own?problem=convex&seed=2")
	b.click("#run")
	rows, commands := b.table("own"), b.commands("own")
	b.staticRunsAgree(rows[:2], b.runsOf(commands[0]))
	b.shows(rows[2][3], b.costsOf(commands[1:])[0])
}
