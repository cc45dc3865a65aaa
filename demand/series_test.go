package demand

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sampled returns the load and the sun at each spacing, with both ends.
func sampled(p *Profile, spacingSeconds float64) (load, sun []float64) {
	for seconds := 0.0; seconds <= p.DurationSeconds; seconds += spacingSeconds {
		nowLoad, nowSun := multipliers(p, seconds)
		load, sun = append(load, nowLoad[1]), append(sun, nowSun[1])
	}
	return load, sun
}

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

func opened(t *testing.T, text string) *Profile {
	t.Helper()
	p, err := OpenProfile(ProfileSource{Name: saved(t, text)}, threePlaces)
	require.NoError(t, err, text)
	return p
}

func TestFilesThatOnceWereMisread(t *testing.T) {
	const static = 0.5
	for _, c := range []struct {
		ProfileSource
		hours, spacing, meanLoad, meanSun float64
	}{
		{ProfileSource{Name: "totals_row.csv", SolarColumn: "4"}, 47, hour, static, 0.316479},
		{ProfileSource{Name: "totals_row.csv", SolarColumn: "4", Spacing: time.Hour}, 47, hour, static, 0.316479},
		{ProfileSource{Name: "month_day_hour.csv"}, 47, hour, static, 0.316479},
		{ProfileSource{Name: "tab_preamble.csv", SolarColumn: "P"}, 23, hour, static, 0.316479},
		{ProfileSource{Name: "year_to_minute.csv"}, 3.5, hour / 2, static, 0.9535},
		{ProfileSource{Name: "compact_stamp.csv", SolarColumn: "P"}, 5, hour, static, 3580.667 / 4000},
		{ProfileSource{Name: "zenith_column.csv", SolarColumn: "GHI"}, 3, hour, static, 0.8},
		{ProfileSource{Name: "p_and_q.csv", LoadColumn: "load_p"}, 2, hour, 0.533333, 1},
		{ProfileSource{Name: "p_and_q.csv"}, 2, hour, 0.533333, 1},
		{ProfileSource{Name: "empty_extra.csv", SolarColumn: "solar"}, 2, hour, static, 0.766667},
		{ProfileSource{Name: "meter_register.csv", LoadColumn: "2"}, 8, hour, 2.7 / 9, 1},
		{ProfileSource{Name: "dst_autumn.csv"}, 7, hour, 0.575, 1},
		{ProfileSource{Name: "typical_year.csv"}, 4, hour, static, 0},
		{ProfileSource{Name: "date_beside_time.xlsx"}, 50, hour, 0.5, 1},
		{ProfileSource{Name: "temperature_column.csv", LoadColumn: "load"}, 6, hour, 0.6, 1},
		{ProfileSource{Name: "percent_twice.csv"}, 1.0 / 60, 1, 0.8, 1},
		{ProfileSource{Name: "two_sunny_minutes.csv"}, 4, 1, 0.5, 0.2 + 0.8*110/14401},
		{ProfileSource{Name: "short_burst.csv"}, 4, 1, 0.5, 0.2 + 0.8*3/14401},
		{ProfileSource{Name: "digits_only.csv"}, 4, hour, 0.5, 1},
		{ProfileSource{Name: "timedelta.csv"}, 12, hour, 0.6, 1},
		{ProfileSource{Name: "loadshape.dss"}, 3, hour, 0.575, 1},
	} {
		c.Name = filepath.Join("testdata", "profiles", c.Name)
		p, err := OpenProfile(c.ProfileSource, threePlaces)
		require.NoError(t, err, c.Name)
		load, sun := sampled(p, c.spacing)
		assert.InDeltaSlice(t, []float64{c.hours, c.meanLoad, c.meanSun}, []float64{p.DurationSeconds / hour, mean(load), mean(sun)}, 1e-6, c.Name)
	}
}

// hourly writes a column under a header, from midnight on.
func hourly(header string, values ...float64) string {
	text := "time," + header + "\n"
	for k, value := range values {
		text += fmt.Sprintf("2024-05-%02d %02d:00,%v\n", 14+k/24, k%24, value)
	}
	return text
}

func TestRowsThatSumUpOthersAreNoSamples(t *testing.T) {
	rows := []string{"2024-05-14,10:00,200\n", "2024-05-14,11:00,400\n", "2024-05-14,12:00,100\n"}
	for _, summary := range []string{"Total,,700\n", ",Subtotal,600\n", "Mean,,233\nMax,,400\nMin,,100\n", "2024-05-14,Daily total,700\n", "Summe,,700\n"} {
		for place := range len(rows) + 1 {
			for _, spacing := range []time.Duration{0, time.Hour} {
				text := "date,time,load\n" + strings.Join(rows[:place], "") + summary + strings.Join(rows[place:], "")
				p, err := OpenProfile(ProfileSource{Name: saved(t, text), Spacing: spacing}, threePlaces)
				require.NoError(t, err, text)
				load, _ := sampled(p, hour)
				assert.Equal(t, []float64{0.5, 1, 0.25}, load, text)
			}
		}
	}
	load, _ := sampled(opened(t, "tariff,time,load\nday,10:00,0.5\nPeak,11:00,1\nday,12:00,0.25\n"), hour)
	assert.Equal(t, []float64{0.5, 1, 0.25}, load, "a row with its time is a sample")
	_, err := OpenProfile(ProfileSource{Name: saved(t, "3\n4\n5\n4\n2\n18\n"), Spacing: time.Hour}, threePlaces)
	assert.ErrorContains(t, err, ":6: column 1: 18 is the sum of the values above it")
}

func TestARunningTotalGivesItsRises(t *testing.T) {
	for name, text := range map[string]string{
		"high":          hourly("Import kWh", 5000, 5001, 5003, 5007, 5008),
		"with no unit":  hourly("load", 5000, 5001, 5003, 5007, 5008),
		"named":         hourly("Cumulative energy", 0, 1, 3, 7, 8),
		"rolling over":  hourly("Meter reading", 99996, 99997, 99999, 3, 4),
		"rolling, kWh":  hourly("kWh", 9996, 9997, 9999, 3, 4),
		"set back to 0": hourly("Consumption today (Wh)", 20, 21, 2, 6, 7),
		"newest first":  "time,Import kWh\n04:00,5008\n03:00,5007\n02:00,5003\n01:00,5001\n00:00,5000\n",
	} {
		p := opened(t, text)
		load, _ := sampled(p, hour)
		assert.Equal(t, []float64{0.25, 0.5, 1, 0.25, 0.25}, load, name)
		assert.Contains(t, strings.Join(p.Warnings, "\n"), "running total, so its rise per hour", name)
	}
	for name, text := range map[string]string{
		"a power":     hourly("load (kW)", 5000, 5001, 5003, 5007, 5008),
		"a ramp":      hourly("load", 1000, 2000, 3000, 4000, 5008),
		"by interval": hourly("Import kWh", 1000, 2000, 5008, 4000, 4500),
	} {
		load, _ := sampled(opened(t, text), hour)
		assert.Less(t, load[0], load[1], name)
		assert.NotContains(t, strings.Join(opened(t, text).Warnings, "\n"), "its rise per hour", name)
	}
	for _, fault := range []float64{0, 4990} {
		_, err := OpenProfile(ProfileSource{Name: saved(t, hourly("kWh", 5000, 5001, 5003, 5004, fault, 5007, 5008, 5010, 5011))}, threePlaces)
		assert.ErrorContains(t, err, ":6: column kWh: the column is a meter's running total, and falls from 5004")
	}
}

func TestOtherColumnsAreNotTakenForTheTime(t *testing.T) {
	for _, name := range []string{"T", "H", "S", "min", "hours", "time_step", "Timer", "Time zone", "sunrise"} {
		cells := []string{"14.1", "15.5", "19"}
		if name == "sunrise" {
			cells = []string{"05:31", "05:31", "05:30"}
		}
		p := opened(t, fmt.Sprintf("%s,when,load\n%s,2024-06-01 06:00,1\n%s,2024-06-01 18:00,1\n%s,2024-06-02 06:00,1\n", name, cells[0], cells[1], cells[2]))
		assert.Equal(t, []float64{6 * hour, 24 * hour}, []float64{p.StartSeconds, p.DurationSeconds}, name)
	}
	_, err := OpenProfile(ProfileSource{Name: saved(t, "load,T\n1,14.1\n1,15.5\n1,19\n")}, threePlaces)
	assert.ErrorContains(t, err, "there is no column of times")
}

func TestAPercentageIsDividedOnce(t *testing.T) {
	want := opened(t, "time,load\n0,0.8\n60,4\n120,0.063\n")
	for _, text := range []string{"load (%)\n0,80%\n60,400%\n120,6.3%", "load (%)\n0,80\n60,400 %\n120,6.3", "load\n0,80%\n60,400%\n120,6.3%"} {
		load, _ := sampled(opened(t, "time,"+text), 60)
		assert.InDeltaSlice(t, []float64{0.8, 4, 0.063}, load, 1e-15, text)
	}
	assert.Contains(t, want.Warnings[0], "not in shares")
	assert.Contains(t, opened(t, "time,load (%)\n0,0.8\n60,0.9\n").Warnings[0], "reaches only 0.9%")
}
