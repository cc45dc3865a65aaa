package demand

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// rows repeats a row for four hours. In it, H is the hour from 10 and V the value, which is 200, 400, 800 and 600.
func rows(row string) (text string) {
	for k, value := range []string{"200", "400", "800", "600"} {
		text += strings.NewReplacer("<H>", fmt.Sprint(10+k), "<H+1>", fmt.Sprint(11+k), "<V>", value).Replace(row) + "\n"
	}
	return text
}

// Each has the layout of a service's download, with figures of our own.
var sunDownloads = map[string]string{
	"PVWatts": "\"PVWatts Hourly PV Performance Data\"\n\"Lat (deg N)\",\"39.7\"\n\"DC System Size (kW)\",\"4\"\n\"\"\n" +
		"Month,Day,Hour,Beam Irradiance (W/m2),Plane of Array Irradiance (W/m2),Cell Temperature (C),DC Array Output (W),AC System Output (W)\n" +
		rows("6,1,<H>,5,6,7,900,<V>") + "Totals, , ,20,24,28,3600,2000\n",
	"PVGIS series": "Latitude (decimal degrees):\t45.000\nLongitude (decimal degrees):\t8.000\n\nSlope: 30 deg. \ntime,P,G(i),H_sun,T2m,WS10m,Int\n" +
		rows("20200601:<H>00,<V>,5,50,20,1,0") + "\nP: PV system power (W)\nWD: direction (0 = N, 90 = E), a, b, c, d, e, f\n\nPVGIS (c) European Union, 2001-2024\n",
	"PVGIS parts": "time,Gb(i),Gd(i),Gr(i),H_sun\n20200601:1000,0,190,10,5\n20200601:1100,300,90,10,5\n20200601:1200,700,90,10,5\n20200601:1300,0,600,0,5\n",
	"PVGIS typical year": "Elevation (m): 250.0\nmonth,year\n" + strings.Repeat("1,2018\n", 12) + "time(UTC),T2m,RH,G(h),Gb(n),Gd(h),IR(h)\n" +
		rows("20180101:<H>00,2,94,<V>,1,2,283"),
	"PVGIS JSON": `{"inputs": {"years": [1, 2]}, "outputs": {"hourly": [` + strings.TrimSuffix(rows(`{"time": "20200601:<H>00", "P": <V>, "G(i)": 1.234},`), ",\n") + "]}}",
	"NSRDB": "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,GHI Units\nNSRDB,401182,40.53,-108.54,-7,2168,w/m2\n" +
		"Year,Month,Day,Hour,Minute,DHI,Clearsky GHI,GHI,Solar Zenith Angle,,\n" + rows("2017,6,1,<H>,0,1,900,<V>,30,,"),
	"TMY3": "700001,\"SOME PLACE\",AK,-9.0,55.3,-160.5,7\nDate (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source,GHI uncert (%),Hvis (m),Hvis source\n" +
		rows("01/01/1997,<H>:00,999,<V>,1,8,-9900,?"),
	"EPW": "LOCATION,PLACE,-,XYZ,Data,000001,52.3,4.7,1.0,-2.0\nGROUND TEMPERATURES,1,.5,,,,6,4,3,4,7,10,13,15,16,15,12,9\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n" +
		rows("1995,1,1,<H>,60,?9?9,5.1,1.8,79,100100,0,1415,288,<V>,7,8,0,0"),
	"Renewables.ninja": "# Renewables.ninja Solar PV (Point API) - 52.5, 13.4\n# Units: time in UTC, electricity in kW\n# {\"units\": {\"time\": \"UTC\", \"electricity\": \"kW\"}}\n" +
		"time,local_time,electricity,irradiance_direct,irradiance_diffuse,temperature\n" + rows("2019-01-01 <H>:00,2019-01-01 <H+1>:00,<V>,0.1,0.2,5"),
	"DWD":  "STATIONS_ID;MESS_DATUM;QN_592;ATMO_LBERG;FD_LBERG;FG_LBERG;ZENIT;MESS_DATUM_WOZ;eor\n" + rows("   1048;20240101<H>:00;  1;-999;3;  <V>;70;20240101<H+1>:00;eor"),
	"KNMI": "# Q : Global radiation (in J/cm2)\n# P : Air pressure\n# STN,YYYYMMDD,   HH,    T,    Q,    P\n#\n" + rows("  260,20240601,   <H>,  150,  <V>,10130"),
	"Open-Meteo": "latitude,longitude,elevation,utc_offset_seconds,timezone\n52.5,13.4,38.0,0,GMT\n\ntime,temperature_2m (°C),direct_radiation (W/m²),shortwave_radiation (W/m²)\n" +
		rows("2024-06-01T<H>:00,20.1,5,<V>"),
	"Open-Meteo JSON": `{"hourly": {"time": ["2024-06-01T10:00", "2024-06-01T11:00", "2024-06-01T12:00", "2024-06-01T13:00"], "shortwave_radiation": [200, 400, 800, 600]}}`,
	"NASA POWER":      "-BEGIN HEADER-\nDates (month/day/year): 06/01/2020 through 06/01/2020\n-END HEADER-\nYEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,CLRSKY_SFC_SW_DWN,T2M\n" + rows("2020,6,1,<H>,<V>,900,20"),
	"ranges":          "# Observation period;TOA;Clear sky GHI;GHI\n" + rows("2020-06-01T<H>:00:00.0/2020-06-01T<H+1>:00:00.0;1;2;<V>"),
	"day of the year": "Year,DOY,MST,Global Horiz [W/m^2]\n" + rows("2018,291,<H>00,<V>"),
	"a row of units":  "date;GlobInc;E_Grid\n;W/m²;kW\n\n" + rows("01/01/90 <H>:00;1;<V>"),
}

var loadDownloads = map[string]string{
	"Green Button": "Name,A CUSTOMER\nAccount Number,1234567890\n\nTYPE,DATE,START TIME,END TIME,USAGE (kWh),COST,NOTES\n" +
		rows("Electric usage,2024-06-01,<H>:00,<H>:59,<V>,$0.12,"),
	"value first":     "Consumption (kWh), Start, End\n" + rows("<V>, 2024-06-01T<H>:00:00+01:00, 2024-06-01T<H+1>:00:00+01:00"),
	"numbered hours":  "CUPS;Fecha;Hora;Consumo_kWh;Metodo\n" + rows("ES01;13/06/2024;<H>;<V>,0;R"),
	"tight ranges":    "Datum;Zeit;Verbrauch [kWh]\n" + rows("01.06.2024;<H>:00-<H+1>:00;<V>"),
	"spaced ranges":   "Time (CET),Day-ahead Total Load Forecast [MW],Actual Total Load [MW]\n" + rows("01.06.2024 <H>:00 - 01.06.2024 <H+1>:00,1,<V>"),
	"named zones":     "Interval start,kWh\n" + rows("\"Jun 1, 2024 <H>:00 PDT\",<V>"),
	"no year":         "Date/Time,Electricity:Facility [kW](Hourly),Gas:Facility [kW](Hourly)\n" + rows(" 01/01  <H>:00:00,<V>,3"),
	"registers":       "Meter,Read Value,Read Type,Read Date and End Time\n" + rows("7,<V>,Active Import Interval (kW),13-06-2024 <H>:00\n7,1,Active Export Interval (kW),13-06-2024 <H>:00"),
	"newest first":    "when,usage\n2024-06-01 13:00,600\n2024-06-01 12:00,800\n2024-06-01 11:00,400\n2024-06-01 10:00,200\n",
	"a date once":     "date,time,demand\n2024-06-01,10:00,200\n,11:00,400\n,12:00,800\n,13:00,600\n",
	"pandas' series":  ",0\n" + rows("2024-06-01 <H>:00:00+00:00,<V>"),
	"pandas' index":   ",timestamp,load_kw\n" + rows("<H>,2024-06-01 <H>:00:00,<V>"),
	"pandas' columns": "kind,load,price\ntime,,\n" + rows("0 days <H>:00:00,<V>,3"),
	"a gap's mark":    "time,demand\n10:00,200\n10:30,-999\n11:00,400\n11:30,9999\n12:00,800\n13:00,600\n",
	"OpenDSS's hours": "! a day\nNew Loadshape.home npts=4 interval=0\n~ hour=(10 11 12 13) mult=[200, 400, 800, 600]\n",
}

func TestDownloadsNeedNoFlags(t *testing.T) {
	for q, downloads := range map[quantity]map[string]string{ofSolar: sunDownloads, ofLoad: loadDownloads} {
		for name, text := range downloads {
			p, err := OpenProfile(ProfileSource{Name: saved(t, text)}, threePlaces)
			require.NoError(t, err, name)
			want := map[quantity][]float64{ofLoad: {0.5, 0.5, 0.5, 0.5}, ofSolar: {1, 1, 1, 1}}
			want[q] = []float64{0.25, 0.5, 1, 0.75}
			load, sun := sampled(p, hour)
			assert.Equal(t, want, map[quantity][]float64{ofLoad: load, ofSolar: sun}, name)
			assert.InDelta(t, 10*hour, p.StartSeconds, 0, name)
		}
	}
}

func TestCalendars(t *testing.T) {
	for name, c := range map[string]struct {
		header, times string
		hours         float64
	}{
		"a typical year past a leap February": {"time", "1996-02-28 23:00,1996-02-28 24:00,1990-03-01 01:00", 2},
		"a typical year that goes forwards":   {"time", "19900131:2200,19900131:2300,20150201:0000", 2},
		"a true new year":                     {"time", "2023-12-31 23:00,2024-01-01 00:00,2024-01-01 01:00", 2},
		"a new year without years":            {"month;day;hour", "12;31;23,1;1;0,1;1;1", 2},
		"a leap day without years":            {"month;day;hour", "2;28;23,2;29;12,3;1;0", 25},
		"no leap day without years":           {"month;day;hour", "Feb;28;22,Feb;28;23,Mar;1;0", 2},
		"00:00 for 24:00":                     {"date;time", "2024-06-01;23:00,2024-06-01;00:00,2024-06-02;01:00", 2},
		"quarters that repeat":                {"time", "2024-11-03 01:30,2024-11-03 01:45,2024-11-03 01:00,2024-11-03 01:15", 0.75},
		"an hour 25":                          {"date;hour", "2024-10-27;23,2024-10-27;24,2024-10-27;25,2024-10-28;1", 3},
		"zones by name":                       {"time", "2024-10-27 02:00 CEST,2024-10-27 02:00 CET,2024-10-27 03:00 CET", 2},
		"spring and autumn":                   {"time", "2024-03-31 00:00,2024-03-31 01:00,2024-03-31 03:00,2024-10-27 01:00,2024-10-27 02:00,2024-10-27 02:00", 210*24 + 2},
		"half hours by number":                {"date;period", "2024-06-01;47,2024-06-01;48,2024-06-02;1", 1},
		"a spreadsheet's day and fraction":    {"date;time", "45444;0.5,45444;0.75,45445;0.25", 18},
		"a spreadsheet's dates":               {"date;T", "45444;7,45444.5;9,45445;8", 24},
		"a narrow space before PM":            {"time", "6/13/2024 11:00\u202fAM,6/13/2024 1:00\u202fPM", 2},
		"parts in any order":                  {"minute;day;second;hour;month", "30;1;0;10;6,0;1;0;11;6,29;1;60;11;6", 1},
		"the hour of the year":                {"date;hour", "2024-01-01;23,2024-01-02;24,2024-01-02;25", 2},
		"days that follow one another":        {"time", "01/02/2024 12:00,01/02/2024 18:00,02/02/2024 00:00", 12},
		"deltas":                              {"time", "0 days 23:00:00,1 day 0:00:00,2 days", 25},
		"ISO durations":                       {"time", "P0DT23H0M0S,P1DT0H0M0S,PT48H", 25},
	} {
		p, err := OpenProfile(ProfileSource{Name: saved(t, c.header+";load\n"+strings.ReplaceAll(c.times, ",", ";1\n")+";1")}, threePlaces)
		if assert.NoError(t, err, name) {
			assert.InDelta(t, c.hours, p.DurationSeconds/hour, 1e-9, name)
		}
	}
	_, err := OpenProfile(ProfileSource{Name: saved(t, "time,load\n2024-10-26 01:00,1\n2024-10-26 02:00,1\n2024-10-26 02:00,1\n")}, threePlaces)
	require.ErrorContains(t, err, "repeats the time of line 3", "no clock changes on that day")

	late, err := OpenProfile(ProfileSource{Name: "testdata/profiles/dst_autumn.csv", From: "27.10.2024 03:00"}, threePlaces)
	require.NoError(t, err)
	load, _ := sampled(late, hour)
	assert.InDeltaSlice(t, []float64{0.7, 0.8}, load, 1e-12)
}

func TestARowForEachDay(t *testing.T) {
	for _, name := range []string{"%d:00", "H%d", "%d"} {
		lines := []string{"meter,date", "A,2024-06-02", "A,2024-06-01"}
		var want []float64
		for k := range 48 {
			if want = append(want, float64(1+k%5+k/24)/4); k < 24 {
				lines[0] += "," + fmt.Sprintf(name, k+1)
			}
			lines[2-k/24] += fmt.Sprint(",", want[k])
		}
		load, _ := sampled(opened(t, strings.Join(lines, "\n")), hour)
		assert.Equal(t, want, load, name)
	}
}

func TestAVagueColumnIsToldByItsNights(t *testing.T) {
	day, home := make([]float64, 24), make([]float64, 24)
	for h := range day {
		day[h], home[h] = float64(max(0, 6-max(h-12, 12-h))), float64(2+h%3)
	}
	for _, name := range []string{"power", "value", "kWh", "P (W)"} {
		assert.Contains(t, opened(t, hourly(name, day...)).Warnings[0], "is taken as solar", name)
		assert.Contains(t, opened(t, hourly(name, home...)).Warnings[0], "is taken as load", name)
	}
	for text, want := range map[string]string{
		"time,power\n10:00,1\n11:00,high\n12:00,1\n":                  `:3: column power: "high"`,
		"time,GHI,PV\n10:00,1,high\n11:00,1,1\n12:00,1,1\n":           `:2: column PV: "high"`,
		"time,load\nnoon,1\n13:00,1\n14:00,1\n":                       `:2: column time: "noon" is not a time`,
		hourly("temperature", home...):                                `choose among "temperature"`,
		"# Renewables.ninja Wind\n" + hourly("electricity", home...):  `choose among "electricity"`,
		"time,PV east,PV west,GHI\n10:00,1,2,3\n11:00,1,2,3\n":        `any of "PV east", "PV west" could be the solar`,
		"time,load_a,load_b\n10:00,1,2\n11:00,1,2\n":                  `any of "load_a", "load_b" could be the load`,
		"New Loadshape.a mult=(1 2)\nNew Loadshape.b mult=(1 2)\n":    `any of "a", "b" could be the load`,
		"New Loadshape.a npts=2 interval=1 mult=(file=missing.csv)\n": "missing.csv",
	} {
		_, err := OpenProfile(ProfileSource{Name: saved(t, text)}, threePlaces)
		assert.ErrorContains(t, err, want)
	}
}

func TestLoadShapesMayStandInOtherFiles(t *testing.T) {
	path := saved(t, "New Loadshape.homes npts=3 minterval=30 mult=(file=homes.txt)\nNew Loadshape.pv npts=2 interval=0.75 mult=(0.2 0.8)\n")
	require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), "homes.txt"), []byte("0.5\n1\n0.25\n"), 0o600))
	p, err := OpenProfile(ProfileSource{Name: path}, threePlaces)
	require.NoError(t, err)
	load, sun := sampled(p, hour/2)
	assert.InDeltaSlice(t, []float64{0.5, 1, 0.25, 0.2, 0.4, 0.8}, append(load, sun...), 1e-12)
}
