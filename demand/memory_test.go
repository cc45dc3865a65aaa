//go:build linux && !race

package demand

import (
	"archive/zip"
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

const cappedFile = "ZOGRID_TEST_CAPPED_FILE"

func writeWorkbook(t *testing.T, writeRows func(*bufio.Writer)) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "day.xlsx"))
	require.NoError(t, err)
	archive := zip.NewWriter(file)
	for name, text := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>`,
		"xl/s.xml":                   "",
	} {
		part, err := archive.Create(name)
		require.NoError(t, err)
		w := bufio.NewWriter(part)
		if _, _ = w.WriteString(text); text == "" {
			writeRows(w)
		}
		require.NoError(t, w.Flush())
	}
	require.NoError(t, archive.Close())
	require.NoError(t, file.Close())
	return file.Name()
}

// The test runs again in a process of its own, which may hold 400 MiB.
func TestWorkbooksAreReadUnderAMemoryCap(t *testing.T) {
	const columns = 280
	if path := os.Getenv(cappedFile); path != "" {
		require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: 400 << 20, Max: 400 << 20}))
		var setting Setting
		for bus := range columns {
			setting.Places = append(setting.Places, Place{Bus: strconv.Itoa(bus), Loaded: true})
		}
		if p, err := OpenProfile(ProfileSource{Name: path}, setting); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println("seconds:", p.DurationSeconds)
		}
		return
	}
	testenv.Shared(t, "profiles") // it takes some seconds, so it runs only with the full checks
	const header = `<row><c t="str"><v>time</v></c><c t="str"><v>load</v></c>`
	repeat := func(w *bufio.Writer, start, middle, end string, count int) {
		_, _ = w.WriteString(start)
		for range count {
			_, _ = w.WriteString(middle)
		}
		_, _ = w.WriteString(end)
	}
	for want, writeRows := range map[string]func(*bufio.Writer){
		"seconds: 525599": func(w *bufio.Writer) {
			_, _ = w.WriteString(header)
			for bus := range columns {
				_, _ = fmt.Fprintf(w, `<c t="str"><v>load_%d</v></c>`, bus)
			}
			repeat(w, "</row><row><c><v>0</v></c>", "<c><v>1</v></c>", "</row>", columns+1)
			for k := 1; k < 525_600; k++ {
				_, _ = fmt.Fprintf(w, "<row><c><v>%d</v></c><c><v>1</v></c></row>", k)
			}
		},
		"seconds: 3999": func(w *bufio.Writer) {
			_, _ = w.WriteString(header + "</row>")
			for k := range 4000 {
				_, _ = fmt.Fprintf(w, `<row><c><v>%d</v></c><c><v>1</v></c><c r="XFD"><v>1</v></c></row>`, k)
			}
		},
		"a cell or a tag that is longer": func(w *bufio.Writer) {
			repeat(w, "<row><c><v>", strings.Repeat("x", 1000), "</v></c></row>", 50_000)
		},
		"the limit of 256 KiB": func(w *bufio.Writer) { repeat(w, "<row", strings.Repeat(` a=""`, 1000), "/>", 8000) },
	} {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), cappedFile+"="+writeWorkbook(t, writeRows), "GOMAXPROCS=2")
		output, err := child.CombinedOutput()
		require.NoError(t, err, "%.500s", output)
		require.Contains(t, string(output), want)
		t.Log(want, child.ProcessState.UserTime())
	}
}
