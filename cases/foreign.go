package cases

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/zogrid/zogrid/internal/textfile"
)

const pandapowerAdvice = "convert it in Python with `pandapower.converter.matpower.to_mpc(net, 'mycase.mat', init='flat')`"

// foreignFormats are those that are recognised and not read, with the way out.
var foreignFormats = []struct {
	signature string // a pattern, compiled only when a file is in doubt
	advice    string
}{
	{`(?s)\A\s*["{].*(pandapower|"ext_grid")`,
		"this is a pandapower network in JSON: after `net = pandapower.from_json(FILE)`, " + pandapowerAdvice},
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
		"this is JSON or XML, in no format that is read: export a MATPOWER case, or a table of lines as CSV"},
}

// foreignFormat names the format of a file that belongs to another program, or returns nil.
func foreignFormat(path string, data []byte) error {
	const enough = 256 << 10
	data = data[:min(len(data), enough)]
	if bytes.HasPrefix(data, []byte{0x80}) && bytes.Contains(data, []byte("vn_kv")) {
		return fmt.Errorf("%s: this is a pickled pandapower network: after `net = pandapower.from_pickle(FILE)`, %s", path, pandapowerAdvice)
	}
	text, _ := textfile.Decode(data)
	for _, format := range foreignFormats {
		if regexp.MustCompile(format.signature).MatchString(text) {
			return fmt.Errorf("%s: %s", path, format.advice)
		}
	}
	return nil
}
