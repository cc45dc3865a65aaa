package demand

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

var threePlaces = Setting{StaticLoad: 0.5, Places: []Place{
	{Bus: "1"}, {Bus: "17", Loaded: true, Solar: true, Distance: 0.5}, {Bus: "30", Loaded: true, Solar: true, Distance: 1},
}}

func saved(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "day.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func multipliers(p *Profile, seconds float64) (load, sun []float64) {
	load, sun = make([]float64, 3), make([]float64, 3)
	p.At(seconds, load, sun)
	return load, sun
}

func TestEveryFormOfTimeGivesTheSameSeries(t *testing.T) {
	for name, times := range map[string][4]string{
		"clock":           {"time", "10:00:00", "10:01:00", "10:03:00"},
		"minutes only":    {"Time", "10:00", "10:01", "10:03"},
		"twelve hours":    {"time", "10:00 AM", "10:01 am", "10:03 a.m."},
		"seconds":         {"seconds", "36000", "36060", "36180"},
		"unit in header":  {"time (min)", "600", "601", "603"},
		"ISO":             {"measured_on", "2024-06-01T10:00:00", "2024-06-01T10:01:00.000", "2024-06-01 10:03"},
		"changing zones":  {"timestamp", "2024-06-01 10:00:00-07:00", "2024-06-01T17:01:00Z", "2024-06-01 19:03:00+0200"},
		"day first":       {"when", "13/06/2024 10:00", "13/06/2024 10:01", "13/06/2024 10:03"},
		"one unclear day": {"when", "1/6/24 10:00", "1/6/24 10:01", "1/6/24 10:03"},
		"month by name":   {"when", "13-Jun-2024 10:00:00", "13-Jun-2024 10:01:00", "13 June 2024 10:03"},
		"unit in words":   {"time_in_minutes", "600", "601", "603"},
		"hours":           {"hour_of_day", "10", "10.0166666667", "10.05"},
		"date and hour":   {"date,hour", "2024-06-01,10", "2024-06-01,10.0166666667", "2024-06-01,10.05"},
		"compact":         {"time", "202406011000", "202406011001", "20240601100300"},
		"since 1970":      {"timestamp", "1718272800", "1718272860", "1718272980"},
		"date apart":      {"date,time", "01.06.2024,10:00", "01.06.2024,10:01", "01.06.2024,10:03"},
	} {
		text := times[0] + ",load,solar\n" + times[1] + ",0.4,1\n" + times[2] + ",0.6,0.5\n" + times[3] + ",1.0,0.1\n"
		p, err := OpenProfile(ProfileSource{Name: saved(t, text)}, threePlaces)
		require.NoError(t, err, name)
		require.Empty(t, p.Warnings, name)
		require.Equal(t, []float64{36000, 180}, []float64{p.StartSeconds, p.DurationSeconds}, name)
		load, sun := multipliers(p, 90)
		require.InDeltaSlice(t, []float64{0.7, 0.4}, []float64{load[1], sun[2]}, 1e-12, name)
	}
}

func TestColumnsOfAProfile(t *testing.T) {
	for name, c := range map[string]struct {
		text      string
		source    ProfileSource
		load, sun []float64 // 30 s in
		warning   string
	}{
		"a missing column is static": {text: "time,solar\n0,0\n60,1\n", load: []float64{0.5, 0.5, 0.5}, sun: []float64{0.5, 0.5, 0.5}},
		"one bus is overridden":      {text: "time,load_17,load,Solar 30\n0,0,1,0.2\n60,0.2,1,0.2\n", load: []float64{1, 0.1, 1}, sun: []float64{1, 1, 0.2}},
		"watts, negative at night": {
			text: "t,ac\n0,-3\n60,400\n120,800\n", source: ProfileSource{SolarColumn: "AC"},
			load: []float64{0.5, 0.5, 0.5}, sun: []float64{0.25, 0.25, 0.25}, warning: "divided by its peak of 800",
		},
		"a stated peak": {
			text: "time,load (kW)\n0,100\n60,300\n", source: ProfileSource{LoadPeak: 1000}, load: []float64{0.2, 0.2, 0.2}, sun: []float64{1, 1, 1},
		},
		"gaps": {
			text: "time,load,solar\n0,0.2,\n30,NaN,#N/A\n40,,0.3\n120,1,0.9\n130,1,0.9\n",
			load: []float64{0.4, 0.4, 0.4}, sun: []float64{0.3, 0.3, 0.3}, warning: "no value in 2 of 5 rows",
		},
		"no header and no times": {
			text: "0.2\n0.4\n0.8\n", source: ProfileSource{Spacing: time.Minute},
			load: []float64{0.3, 0.3, 0.3}, sun: []float64{1, 1, 1}, warning: "taken as load",
		},
		"columns by number": {
			text: "0;0,2;0,5\n60;0,4;0,7\n", source: ProfileSource{TimeColumn: "1", LoadColumn: "3", SolarColumn: "2"},
			load: []float64{0.6, 0.6, 0.6}, sun: []float64{0.3, 0.3, 0.3},
		},
		"a spreadsheet's dates": {
			text: "time,load\n45456.4166666667,0.2\n45456.4173611111,0.4\n", load: []float64{0.3, 0.3, 0.3}, sun: []float64{1, 1, 1}, warning: "count days",
		},
		"units in the header": {
			text: "time,load_mw,solar (%)\n0,1,40\n60,2,50\n", load: []float64{0.75, 0.75, 0.75}, sun: []float64{0.45, 0.45, 0.45}, warning: "peak of 2",
		},
		"a feeder's peak is not a bus's": {
			text: "time,load,load_17\n0,500,90\n60,500,90\n", source: ProfileSource{LoadPeak: 1000},
			load: []float64{0.5, 1, 0.5}, sun: []float64{1, 1, 1}, warning: "peak of 90",
		},
		"a row of units":    {text: "time,load\ns,-\n0,0.2\n60,0.4\n", load: []float64{0.3, 0.3, 0.3}, sun: []float64{1, 1, 1}},
		"a misspelt column": {text: "time,load,sloar\n0,1,0\n60,1,0\n", load: []float64{1, 1, 1}, sun: []float64{1, 1, 1}, warning: `not used: "sloar"`},
		"an idle override":  {text: "time,solar_1\n0,0\n60,0\n", load: []float64{0.5, 0.5, 0.5}, sun: []float64{0, 1, 1}, warning: "no such load or solar plant"},
	} {
		c.source.Name = saved(t, c.text)
		p, err := OpenProfile(c.source, threePlaces)
		require.NoError(t, err, name)
		load, sun := multipliers(p, 30)
		require.InDeltaSlice(t, slices.Concat(c.load, c.sun), slices.Concat(load, sun), 1e-12, name)
		require.Contains(t, strings.Join(p.Warnings, "\n"), c.warning, name)
		require.Equal(t, c.warning == "", len(p.Warnings) == 0, name)
	}
}

func TestWindows(t *testing.T) {
	path := saved(t, "time,load\n2024-06-01 12:00+02:00,0\n2024-06-02 12:00+02:00,1\n2024-06-03 12:00+02:00,2\n")
	for window, wantHours := range map[[2]string][2]float64{
		{"", ""}:                               {12, 48},
		{"13:00", "15:30"}:                     {13, 2.5},
		{"10:00", "14:00"}:                     {34, 4},
		{"22:00", "06:00"}:                     {22, 8},
		{"36h", ""}:                            {48, 12},
		{"2024-06-02", "2024-06-02T10:00:00Z"}: {24, 12},
	} {
		p, err := OpenProfile(ProfileSource{Name: path, From: window[0], To: window[1]}, threePlaces)
		require.NoError(t, err, window)
		require.Equal(t, wantHours, [2]float64{p.StartSeconds / hour, p.DurationSeconds / hour}, window)
		load, _ := multipliers(p, 0)
		require.InDelta(t, (wantHours[0]-12)/24, load[1], 1e-12)
	}
}

func TestBadProfilesAreRefusedByLine(t *testing.T) {
	for want, c := range map[string]struct {
		text   string
		source ProfileSource
	}{
		`:4: column time: "10:01" is before the time of line 3`: {text: "time,load\n10:00,1\n10:02,1\n10:01,1\n"},
		`:3: column time: "5" repeats the time of line 2`:       {text: "time,load\n5,1\n5,1\n"},
		"past midnight": {text: "time,load\n23:59,1\n00:00,1\n"},
		`:1: column "load_99": the network has no bus "99"`: {text: "time,load_99\n0,1\n1,1\n"},
		"give the same load":                                        {text: "time,load,Load (kW)\n0,1,1\n1,1,1\n"},
		":3: column solar: -9999 is too far below zero":             {text: "time,solar\n0,500\n1,-9999\n"},
		`:3: column load: "high"`:                                   {text: "time,load\n0,1\n1,high\n2,1\n"},
		`:3: column time: "10:61" is not a time`:                    {text: "time,load\n10:00,1\n10:61,1\n"},
		"no such date":                                              {text: "time,load\n2023-02-28,1\n2023-02-29,1\n"},
		"the day or the month could come first":                     {text: "time,load\n01/02/2024,1\n02/02/2024,1\n"},
		"is a number, and the first row has a clock time":           {text: "time,load\n10:00,1\n10:01,1\n40000,1\n"},
		"state the time between rows with spacing":                  {text: "0.5\n0.6\n"},
		`choose among "power" with load-column`:                     {text: "time,power\n0,1\n1,1\n"},
		`solar-column is "pv", and the columns are "time", "power"`: {"time,power\n0,1\n1,1\n", ProfileSource{SolarColumn: "pv"}},
		"at least two rows":                                         {text: "time,load\n0,1\n"},
		"has no values":                                             {text: "time,solar\n0,\n1,NaN\n"},
		"within the series' 10:00:00 to 11:00:00":                   {"time,load\n10:00,1\n11:00,1\n", ProfileSource{From: "09:00"}},
		`to is "noon"`:                                              {"time,load\n10:00,1\n11:00,1\n", ProfileSource{To: "noon"}},
	} {
		c.source.Name = saved(t, c.text)
		_, err := OpenProfile(c.source, threePlaces)
		require.ErrorContains(t, err, want)
	}
	_, err := OpenProfile(ProfileSource{Name: "stormy"}, threePlaces)
	require.ErrorContains(t, err, `unknown profile "stormy": use clear, cloudy, evening`)
	_, err = OpenProfile(ProfileSource{Name: "clear", Spacing: time.Second}, threePlaces)
	require.ErrorContains(t, err, "apply to files only")
}

func TestPublicSeriesAsDistributed(t *testing.T) {
	week, err := OpenProfile(ProfileSource{Name: testenv.Shared(t, "profiles/1wk-15min-loadshape.csv"), Spacing: 15 * time.Minute}, threePlaces)
	require.NoError(t, err)
	load, _ := multipliers(week, 450)
	require.InDelta(t, (0.483580556+0.488219219)/2, load[1], 1e-12)
	require.InDelta(t, 671*900, week.DurationSeconds, 0)

	array, err := OpenProfile(ProfileSource{Name: testenv.Shared(t, "profiles/serf_east_1min_ac_power.csv"), SolarColumn: "ac_power__752"}, threePlaces)
	require.NoError(t, err)
	require.InDelta(t, 4*hour+33*60, array.StartSeconds, 0)
	var sun []float64
	for seconds := 0.0; seconds <= array.DurationSeconds; seconds += 60 {
		_, now := multipliers(array, seconds)
		sun = append(sun, now[1])
	}
	require.InDeltaSlice(t, []float64{0, 0, 1}, []float64{sun[0], slices.Min(sun), slices.Max(sun)}, 1e-12)
}

// The measured ramps are those of a cloudy day in EPRI's OpenDSS examples, over its twelve hours.
func TestCloudsRampLikeMeasuredOnes(t *testing.T) {
	const days = 6
	lags, measuredRMS, measuredLargest := []int{1, 10, 60, 600}, []float64{0.008, 0.064, 0.15, 0.22}, []float64{0.07, 0.50, 0.74, 0.80}
	rms, largest := make([]float64, len(lags)), make([]float64, len(lags))
	for day := range uint64(days) {
		setting := threePlaces
		setting.InstanceSeed = day
		p, err := OpenProfile(ProfileSource{Name: "cloudy", From: "06:00", To: "18:00"}, setting)
		require.NoError(t, err)
		near, far := make([]float64, 12*hour), make([]float64, 12*hour)
		for second := range near {
			_, sun := multipliers(p, float64(second))
			near[second], far[second] = sun[1], sun[2]
		}
		for i, lag := range lags {
			var sum, most float64
			for k := lag; k < len(near); k++ {
				change := near[k] - near[k-lag]
				sum, most = sum+change*change, max(most, math.Abs(change))
			}
			rms[i], largest[i] = rms[i]+math.Sqrt(sum/float64(len(near)-lag))/days, largest[i]+most/days
		}
		mismatch := func(shift int) (sum float64) {
			for k := 5 * hour; k < 7*hour; k++ {
				sum += math.Abs(near[k] - far[k+shift])
			}
			return sum
		}
		require.Less(t, min(mismatch(crossingSeconds/2), mismatch(-crossingSeconds/2)), mismatch(0)/20, "the same clouds arrive later")
	}
	require.InEpsilonSlice(t, measuredRMS, rms, 0.2)
	require.InEpsilonSlice(t, measuredLargest, largest, 0.3)
}

func TestDays(t *testing.T) {
	open := func(name string, seed uint64) *Profile {
		setting := threePlaces
		setting.InstanceSeed = seed
		p, err := OpenProfile(ProfileSource{Name: name}, setting)
		require.NoError(t, err)
		require.InDelta(t, 4*hour, p.DurationSeconds, 0)
		return p
	}
	load, sun := multipliers(open("clear", 1), 2*hour)
	require.InDeltaSlice(t, []float64{0.975, 0.975, 0.975}, sun, 0.025)
	require.InDeltaSlice(t, []float64{0.53, 0.53, 0.53}, load, 0.12)
	require.NotEqual(t, load[1], load[2], "each load wanders on its own")
	again, _ := multipliers(open("Clear", 1), 2*hour)
	other, _ := multipliers(open("clear", 2), 2*hour)
	require.Equal(t, load, again)
	require.NotEqual(t, load, other)

	load, sun = multipliers(open("evening", 1), 2*hour)
	require.InDeltaSlice(t, []float64{1.05, 1.05, 1.05}, load, 0.2)
	require.Equal(t, []float64{0, 0, 0}, sun)
}

func TestInverterFiles(t *testing.T) {
	inverters, err := ReadInverters(saved(t, "Bus;Peak (kW);a;b;c\n30;1500;1;0,1;2\n17,0;250,5;0,5;0;1\n"), threePlaces.Places)
	require.NoError(t, err)
	require.Equal(t, []Inverter{{1, 250.5, Cost{0.5, 0}, 1}, {2, 1500, Cost{1, 0.1}, 2}}, inverters)
	for want, rows := range map[string]string{
		`:2: column bus: the network has no bus "4"`:        "4,1,1,1,1\n",
		":3: column bus: 17 already has a plant, on line 2": "17,1,1,1,1\n17,1,1,1,1\n",
		"needs a positive size":                             "17,0,1,1,1\n",
		"column c: -1 must not be negative":                 "17,1,1,1,-1\n",
	} {
		_, err := ReadInverters(saved(t, "bus,peak_kw,a,b,c\n"+rows), threePlaces.Places)
		require.ErrorContains(t, err, want)
	}
}

func TestPlacesAreNamedAsInTheirNetwork(t *testing.T) {
	places := newDirectory([]Place{{Bus: "Öst"}, {Bus: "öst"}, {Bus: "b1", Name: "école"}})
	for text, want := range map[string]int{"ÖST": 0, "öST": 1, "B1": 2, "ÉCOLE": 2, "Load.École": 2} {
		got, err := places.one(text)
		require.NoError(t, err)
		require.Equal(t, want, got, text)
	}
}

func FuzzProfile(f *testing.F) {
	f.Add("time,load,solar_17\n10:00,1,\n10:01,0.5,3\n", "10:00")
	f.Add("date;time;solar\n13/06/2024;1:00 pm;-1\n14/06/2024;13:00;400\n", "2h")
	for _, downloads := range []map[string]string{sunDownloads, loadDownloads} {
		for _, text := range downloads {
			f.Add(text, "")
		}
	}
	f.Add(hourly("kWh", 9996, 9997, 9999, 3, 4), "")
	f.Fuzz(func(t *testing.T, text, from string) {
		p, err := OpenProfile(ProfileSource{Name: saved(t, text), From: from}, threePlaces)
		if err != nil {
			return
		}
		load, sun := multipliers(p, p.DurationSeconds/3)
		for _, share := range slices.Concat(load, sun) {
			require.True(t, share >= 0 && !math.IsInf(share, 0), "%v", share)
		}
	})
}
