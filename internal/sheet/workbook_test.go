package sheet

import (
	"archive/zip"
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// series.xlsx was written by XlsxWriter, with dates from 1904, a hidden sheet and rich text.
func TestWorkbookCellsArriveAsText(t *testing.T) {
	file, err := Open("testdata/series.xlsx")
	require.NoError(t, err)
	named, err := file.Table(Required("when", "kw")...)
	require.NoError(t, err)
	guessed, err := file.Guess()
	require.NoError(t, err)
	for _, table := range []*Table{named, guessed} {
		var times []string
		var last Row
		for last = range table.Rows() {
			times = append(times, last.Text(table.Column("when"))+" "+last.Text(table.Column("clock")))
		}
		assert.Equal(t, []string{"2020-01-31T10:00:01 10:30:00", "2020-02-29T00:00:00 24:00:00", "2020-03-01T00:00:00 true"}, times)
		assert.Equal(t, []float64{1.234, 2.468, 0.5}, numbers(t, table, table.Column("kw")))
		assert.EqualError(t, last.Errorf(1, "bad"), "testdata/series.xlsx[Day]:7: column when: bad")
	}
}

// zipped wraps the XML of rows as a workbook, whose one shared string is "a".
func zipped(t testing.TB, rows string) []byte {
	t.Helper()
	return zippedWith(t, "", rows)
}

// zippedWith adds settings to the workbook. Style 1 is a percentage.
func zippedWith(t testing.TB, settings, rows string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, text := range map[string]string{
		"xl/workbook.xml": `<x:workbook><x:sheets><x:sheet name="S" r:id="a"/></x:sheets>` + settings + `</x:workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/s.xml"/>` +
			`<Relationship Id="b" Type="x/sharedStrings" Target="t.xml"/><Relationship Id="c" Type="x/styles" Target="u.xml"/></Relationships>`,
		"xl/s.xml": "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"xl/u.xml": `<styleSheet><cellXfs><xf/><xf numFmtId="10"/></cellXfs></styleSheet>`,
		"xl/t.xml": "<sst><si><t>a</t><rPh><t>sound</t></rPh></si></sst>",
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		require.NoError(t, err)
		_, err = part.Write([]byte(text))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return data.Bytes()
}

const plainRows = `<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>b</t></is></c></row><row><c><v>1</v></c><c><f>A2</f></c></row>`

// onlyRow returns the row below the header a,b, whose second cell is given.
func onlyRow(t *testing.T, settings, cell string) (row Row) {
	t.Helper()
	file, err := Parse("in.xlsx", zippedWith(t, settings, strings.Replace(plainRows, "<c><f>A2</f></c>", cell, 1)))
	require.NoError(t, err)
	table, err := file.Table(Required("a", "b")...)
	require.NoError(t, err)
	for row = range table.Rows() {
		break
	}
	return row
}

func TestAFormulaWithoutAResultIsNeitherBlankNorZero(t *testing.T) {
	const onLoad, zero = `<calcPr fullCalcOnLoad="1"/>`, "<c><f>A2</f><v>0</v></c>"
	for _, c := range [][2]string{
		{"", "<c><f>A2</f></c>"}, {"", "<c><f>A2</f><v/></c>"}, {"", `<c t="str"><f>A2</f></c>`},
		{onLoad, zero}, {onLoad, `<c t="str"><f>A2</f><v></v></c>`}, {`<calcPr calcMode="manual" calcOnSave="0"/>`, zero},
	} {
		_, err := onlyRow(t, c[0], c[1]).Number(1)
		require.ErrorContains(t, err, "in.xlsx:2: column b: the cell holds a formula that was never calculated", c)
	}
	assert.Equal(t, "0", onlyRow(t, "", zero).Text(1), "a spreadsheet program has calculated it")
	assert.Equal(t, "0", onlyRow(t, onLoad, "<c><v>0</v></c>").Text(1))
}

func TestAPercentageKeepsItsSignAndItsBits(t *testing.T) {
	for stored, want := range map[string][2]float64{"0.8": {0.8, 80}, "-0.00063": {-0.00063, -0.063}, "1.2345": {1.2345, 123.45}, "2": {2, 200}} {
		row := onlyRow(t, "", `<c s="1"><v>`+stored+"</v></c>")
		share, err := row.Number(1)
		require.NoError(t, err)
		hundredths, err := row.Percentage(1)
		require.NoError(t, err)
		assert.Equal(t, want, [2]float64{share, hundredths})
	}
}

func TestAFarCellCostsNoMoreThanANearOne(t *testing.T) {
	file, err := Parse("in.xlsx", zipped(t, `<row><c t="s"><v>0</v></c><c r="XFD" t="str"><v>b</v></c></row>`+
		strings.Repeat(`<row><c><v>1</v></c><c r="XFD"><v>2</v></c></row>`, 1000)))
	require.NoError(t, err)
	assert.Less(t, len(file.pages[0].text), 20_000)
	table, err := file.Table(Required("a", "b")...)
	require.NoError(t, err)
	assert.Equal(t, slices.Repeat([]float64{2}, 1000), numbers(t, table, maxColumns-1))
}

func TestFaultyWorkbooksAreRefused(t *testing.T) {
	whole := zipped(t, plainRows)
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	for want, data := range map[string][]byte{
		"cut short":                        whole[:len(whole)/2],
		"checksum":                         bytes.Replace(whole, []byte("<v>1<"), []byte("<v>7<"), 1),
		"no .xlsx workbook":                bytes.ReplaceAll(whole, []byte("xl/"), []byte("xy/")),
		"no shared string":                 zipped(t, `<row><c t="s"><v>1</v></c></row>`),
		"is out of place":                  zipped(t, `<row r="2000000000"><c><v>1</v></c></row>`),
		"a cell or a tag that is longer":   zipped(t, "<row"+strings.Repeat(` a=""`, 60_000)+"/>"),
		"longer than the limit of 256 KiB": zipped(t, "<row><c>"+strings.Repeat("<t>"+strings.Repeat("x", 1000)+"</t>", 300)+"</c></row>"),
		"100 levels":                       zipped(t, strings.Repeat("<a>", 101)),
		"the limit of 256 MiB":             bomb.Bytes(),
	} {
		_, err := Parse("in.xlsx", data)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzSheet(f *testing.F) {
	book, err := os.ReadFile("testdata/series.xlsx")
	require.NoError(f, err)
	for _, seed := range []string{string(book), plainRows, "title\na;b\ns;kW\n1,5;\"2\"\n", "0,5\n1\n", "1 2\n\n\t900 400", "a\t\tb\n1\t2\n\nx: a note"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if bytes.HasPrefix(data, []byte("<")) {
			data = zipped(t, string(data))
		}
		file, err := Parse("in", data)
		if err != nil {
			return
		}
		for _, find := range []func() (*Table, error){file.Guess, func() (*Table, error) { return file.Table(Required("a", "b")...) }} {
			table, err := find()
			if err != nil {
				require.Regexp(t, `^in[:\[]`, err.Error())
				continue
			}
			count := 0
			for row := range table.Rows() {
				_, _ = row.Number(0)
				count++
			}
			require.Equal(t, table.Len(), count)
		}
	})
}

func BenchmarkHalfAMillionRows(b *testing.B) {
	data := []byte("time,kw\n" + strings.Repeat("2020-01-31 10:00:00,0.123\n", 500_000))
	b.ReportAllocs()
	for b.Loop() {
		file, err := Parse("in.csv", data)
		require.NoError(b, err)
		table, err := file.Guess()
		require.NoError(b, err)
		for row := range table.Rows() {
			if _, err := row.Number(1); err != nil {
				b.Fatal(err)
			}
		}
	}
}
