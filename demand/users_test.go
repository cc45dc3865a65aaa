package demand

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

const userHeader = "user,a,b,load_kw,gamma\n"

func writeFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestDrawnUsersFillTheirRanges(t *testing.T) {
	low, high := [4]float64{0.5, 0, 0, 0.03}, [4]float64{1.5, 5, 50, 0.15}
	least, most := high, low
	for _, user := range DrawUsers(2000, 1) {
		for i, value := range [4]float64{user.A, user.B, user.LoadKW, user.Gamma} {
			least[i], most[i] = min(least[i], value), max(most[i], value)
		}
	}
	for i := range low {
		assert.InDelta(t, low[i], least[i], (high[i]-low[i])/100)
		assert.InDelta(t, high[i], most[i], (high[i]-low[i])/100)
	}
}

func TestTheSeedFixesTheUsers(t *testing.T) {
	// Published results depend on these very figures.
	assert.Equal(t, []User{{Cost{1.2862047100095009, 0.2041450596030414}, 12.494137490337653, 0.05636843587791769}}, DrawUsers(1, 1))
	assert.NotEqual(t, DrawUsers(1, 1), DrawUsers(1, 2))
}

func TestUsersReadTheSameHoweverSaved(t *testing.T) {
	const plain = userHeader + "1,1.234,2,1250.5,0.063\n2,0,-3.5,20,0.1\n"
	want := []User{{Cost{1.234, 2}, 1250.5, 0.063}, {Cost{0, -3.5}, 20, 0.1}}
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	for name, text := range map[string]string{
		"plain":                plain,
		"no final line end":    strings.TrimSpace(plain),
		"mark and CRLF":        "\uFEFF" + replaced("\n", "\r\n"),
		"tabs":                 replaced(",", "\t"),
		"aligned":              replaced(",", "   "),
		"decimal comma":        replaced(",", ";", ".", ","),
		"declared separator":   "sep=:\n" + replaced(",", ":"),
		"spaces":               replaced(",", " ,\u00a0"),
		"capitals":             strings.ToUpper(plain),
		"title":                "\"Costs, 5\" draft\nuser a b load_kw gamma: see below\n\n" + plain,
		"blank rows":           replaced("\n", "\n\n,,,,\n"),
		"trailing separators":  replaced("\n", ",,\n"),
		"comment":              plain + "# checked\n",
		"typeset minus":        replaced("-", "\u2212"),
		"percent":              replaced("0.063", "6.3%", "0.1", "10 %"),
		"exponent":             replaced("0.063", "6.3E-02"),
		"thousands":            replaced("1250.5", `"1,250.5"`),
		"European thousands":   replaced("1250.5", "1.250,5", ",", ";", ".", ","),
		"spaced thousands":     replaced("1250.5", "1\u202f250,5", ",", ";", ".", ","),
		"numbers kept as text": replaced(",20,", `,="20",`, ",2,", ",'2,"),
		"repeated header":      replaced("\n2,", "\n"+userHeader+"2,"),
		"quoted decimal comma": userHeader + `1, "1,234" ,2,"1250,5","0,063"` + "\n" + `"2",0,"-3,5",20,"0,1"`,
		"reordered with extras": ",Gamma,note,\"Load\n(kW)\",b,a,User\n" +
			"0,.1,\"two\nlines, \"\"quoted\"\"\",20,-3.5,0,10.0\n1,0.063,,1250.5,2,1.234,9\n",
	} {
		users, err := ReadUsers(writeFile(t, text))
		require.NoError(t, err, name)
		assert.Equal(t, want, users, name)
	}
}

func TestOtherNumbersSettleAThousandsSeparator(t *testing.T) {
	users, err := ReadUsers(writeFile(t, "user;a;b;load_kw;gamma\n1;1;1.000,5;1.250;0,1\n"))
	require.NoError(t, err)
	assert.Equal(t, []User{{Cost{1, 1000.5}, 1250, 0.1}}, users)
}

func TestFaultsInUserFilesAreLocated(t *testing.T) {
	const semicolons = "user;a;b;load_kw;gamma\n"
	for text, want := range map[string]string{
		"":                                     ": the file is empty",
		"1,1,2,3,0.1":                          ": found no header row",
		"bus,kind,a,b\n8,p,1,2":                ": this is an instance of a grid scenario",
		"user,a,b,load_mw,gamma\n":             ":1: the header lacks load_kw",
		"user,a,b,A,load_kw,gamma\n":           ":1: the header names column a twice",
		userHeader:                             ":1: there are no rows",
		userHeader + "1,1,2,3,0\n\n1,1,2,3,0":  ":4: column user: user 1 is already on line 2",
		userHeader + "1.5,1,2,3,0":             ":2: column user: 1.5 is not a whole number",
		userHeader + "#N/A,1,2,3,0":            `:2: column user: "#N/A" is not a finite number`,
		userHeader + "1,-1,2,3,0":              ":2: column a: -1 must not be negative",
		userHeader + "1,1,NaN,3,0":             `:2: column b: "NaN" is not a finite number`,
		userHeader + "1,1,Inf,3,0":             `:2: column b: "Inf" is not a finite number`,
		userHeader + "1,1,1e999,3,0":           `:2: column b: "1e999" is not a finite number`,
		userHeader + "1,1,0x10,3,0":            `:2: column b: "0x10" is not a finite number`,
		userHeader + "1,1,2,-3,0":              ":2: column load_kw: -3 must not be negative",
		userHeader + "1,1,2,3,-1":              ":2: column gamma: -1 must be greater than -1",
		userHeader + "1,1,2,3":                 ":2: column gamma: the cell is empty",
		userHeader + "1,1,5,2,3,0":             ":2: the row has more cells than the header",
		"user,a,b,load_kw,gamma,\n1,1,5,2,3,0": ":2: the row has more cells than the header",
		userHeader + "1,\"1,2,3,0\n2,1,2,3,0":  ":2: a quote is not closed",
		userHeader + `1,1.5,2,"1,250",0`:       `:2: column load_kw: "1,250" could be 1250 or 1.250`,
		semicolons + "1;1;2;1,250;0":           `:2: column load_kw: "1,250" could be`,
		semicolons + "1;1;2;1.250;0":           `:2: column load_kw: "1.250" could be`,
		semicolons + "1;1,5;2;1.250;0":         `:2: column load_kw: "1.250" could be`,
	} {
		path := writeFile(t, text)
		_, err := ReadUsers(path)
		assert.ErrorContains(t, err, path+want, text)
	}
}

func TestReadsTheReferenceUsers(t *testing.T) {
	users, err := ReadUsers(testenv.Shared(t, "instances/convex.csv"))
	require.NoError(t, err)
	assert.Len(t, users, 100)
}
