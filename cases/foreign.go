package cases

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/zogrid/zogrid/internal/textfile"
)

const pandapowerAdvice = "save it as JSON with `pandapower.to_json(net, 'mycase.json')`"

// viaPandapower is the way out for a format that pandapower has a converter for.
func viaPandapower(converter string) string {
	return "read it in Python with pandapower's converter `" + converter + "`, and " + pandapowerAdvice
}

const exportAdvice = "export a MATPOWER case, a pandapower network, an OpenDSS script or a table of lines"

// foreignFormats are those that are recognised and not read, with the way out.
var foreignFormats = []struct {
	signature string // a pattern, compiled only when a file is in doubt
	advice    string
}{
	{`(?s)\A\s*[{[].*("is_batch"\s*:|"u_rated"|"from_node"\s*:.*"from_status")`,
		"this is power-grid-model's JSON, which is not read: " + exportAdvice},
	{`(?s)\A\s*\{.*"(br_r|f_bus|f_connections|per_unit|source_type)"\s*:`,
		"this is PowerModels' JSON: convert it in Julia with `export_matpower(\"mycase.m\", parse_file(FILE))`"},
	{`(?s)\A\s*\{.*"caseid"\s*:`,
		"this is a PSS/E .rawx file: save it as .raw, and convert that in MATPOWER with `psse2mpc(FILE, 'mycase.m')`"},
	{`(?s)\A\s*\{.*"pandapipesNet"`,
		"this is a pandapipes network, of pipes and not of lines"},
	{`(?s)\A\s*\{.*"baseMVA"\s*:`,
		"this is a MATPOWER or PYPOWER case in JSON: save its tables in Python with `scipy.io.savemat('mycase.mat', {'mpc': case})`"},
	{`\AgAAAAA[\w-]{40}`,
		"this is encrypted, as pandapower's JSON can be: load it with its key, and " + pandapowerAdvice},
	{`(?s)\A\s*<.*(iec\.ch/TC57|<cim:)`,
		"this is a CIM or CGMES file: " + viaPandapower("from_cim")},
	{`(?s)\A\s*[<{].*(powsybl\.org/schema|<iidm:|"minimumValidationLevel")`,
		"this is a PowSyBl network: export it from PowSyBl as MATPOWER"},
	{`(?m)^\s*(object\s+[\w.]+(:[\w.]*)?\s*\{|module\s+(powerflow|tape|residential|generators)\s*[;{])`,
		"this is a GridLAB-D model, which is not read: " + exportAdvice},
	{`(?m)^\$\$(General|ElmTerm|ElmLne);`,
		"this is a PowerFactory export (DGS), which is not read: " + exportAdvice},
	{`(?m)\A##C \d{4}\.\d\d\.\d\d`,
		"this is a UCTE-DEF file: " + viaPandapower("from_ucte")},
	{`(?m)^bus data\s+\[\s*\d+\]`,
		"this is a PSLF .epc file, which is not read: " + exportAdvice},
	{`(?m)^CYM(E|DIST)_VERSION=`,
		"this is a CYME export, which is not read: " + exportAdvice},
	{`(?m)^\s*Bus\.con\s*=`,
		"this is a PSAT case: convert it in PSAT with `psat2matpower`"},
	{`\Aid;(type;vmSetp|nodeA;nodeB;type)`,
		"this is one of SimBench's tables: read their folder in Python with `net = simbench.csv2pp(FOLDER)`, and " + pandapowerAdvice},
	{`(?m)^\s*(import|from) pandapower\b`,
		"this is a Python script for pandapower: once it has built its network, " + pandapowerAdvice},
	{`(?ms)^(def |from |import ).*(\[["']baseMVA["']\]\s*=|["']baseMVA["']\s*:|^\s+baseMVA = .*array\()`,
		"this is a PYPOWER case: convert it in Python with `scipy.io.savemat('mycase.mat', {'mpc': CASE()})`, where CASE is the file's function"},
	{`(?im)\A(@!.*\n)*\s*[01][\s,]+[\d.]+[\s,\d.]*/|^\s*0\s*/\s*end of [\w -]+ data|\A@!IC|\A\s*[01],\s*100\.0*\s*,\s*(2[6-9]|3\d)\s*,\s*\d,\s*\d,\s*[56]0`,
		"this is a PSS/E .raw file: convert it in MATPOWER with `psse2mpc(FILE, 'mycase.m')`"},
	{`(?m)^BUS DATA FOLLOWS`,
		"this is in the IEEE Common Data Format: convert it in MATPOWER with `cdf2mpc(FILE, 'mycase.m')`"},
	{`(?i)\A\s*(<!doctype html|<html)`,
		"this is a web page: download the raw file, not the page that shows it"},
	{`\Aversion https://git-lfs`,
		"this is a Git LFS pointer: fetch the file itself with `git lfs pull`"},
	{`\A\s*(<\?xml|\{\s*"|\[\s*\{)`,
		"this is JSON or XML, in no format that is read: " + exportAdvice},
}

// foreignFormat names the format of a file that belongs to another program, or returns nil.
func foreignFormat(path string, data []byte) error {
	const enough = 256 << 10
	data = data[:min(len(data), enough)]
	if advice := binaryAdvice(data); advice != "" {
		return fmt.Errorf("%s: %s", path, advice)
	}
	text, _ := textfile.Decode(data)
	for _, format := range foreignFormats {
		if regexp.MustCompile(format.signature).MatchString(text) {
			return fmt.Errorf("%s: %s", path, format.advice)
		}
	}
	return nil
}

func binaryAdvice(data []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	holds := func(word string) bool { return bytes.Contains(data, []byte(word)) }
	isPickle := starts("\x80\x02") || starts("\x80\x03") || starts("\x80\x04") || starts("\x80\x05")
	switch {
	case isPickle && holds("vn_kv"):
		return "this is a pickled pandapower network: after `net = pandapower.from_pickle(FILE)`, " + pandapowerAdvice
	case isPickle:
		return "this is a Python pickle, which is never opened, as it can hold code: " + exportAdvice
	case starts("SQLite format 3") && holds("vn_kv"):
		return "this is a pandapower network in SQLite: after `net = pandapower.from_sqlite(FILE)`, " + pandapowerAdvice
	case starts("SQLite format 3"):
		return "this is an SQLite database, which is not read: " + exportAdvice
	case starts("\x89HDF") || starts("CDF\x01") || starts("CDF\x02"):
		return "this is an HDF5 or netCDF file, as PyPSA writes: export its lines and loads as CSV"
	case starts("PK\x03\x04") && holds("_EQ") && holds(".xml") && !holds("xl/"):
		return "this is an archive of CGMES files: " + viaPandapower("from_cim")
	}
	return ""
}
