package linetable

import (
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

// role is what a column holds. Its value is what messages call it.
type role string

const (
	fromBus     role = "sending bus"
	toBus       role = "receiving bus"
	loadBus     role = "bus"
	resistance  role = "resistance"
	reactance   role = "reactance"
	susceptance role = "susceptance"
	length      role = "length"
	ratio       role = "turns ratio"
	rating      role = "rating"
	status      role = "status"
	busKind     role = "type"
	active      role = "active load"
	reactive    role = "reactive load"
	apparent    role = "apparent load"
	powerFactor role = "power factor"
	activeGen   role = "active generation"
	reactiveGen role = "reactive generation"
	capacitor   role = "capacitor"
	voltage     role = "base voltage"
	basePower   role = "base power"
	remark      role = "remark" // known to have no bearing on a power flow
)

// The names that people give each column, as by [sheet.Key] and without the unit.
const (
	numbered = `(no|nr|num|number|id|idx|index|name|i|编?号)?`
	node     = `(bus|buses|nodes?|busbar|barra|nodo|节点|母线)`
	endOfIt  = `(end|side)?` + node + `?` + numbered
	sending  = `(from|fr|f|sen|snd|send|sending|sender|se|s|start|starting|source|src|origin|parent|upstream|head|begin|de|desde|von|首端?|起始?|i)`
	arriving = `(to|t|rec|recv|receive|receiving|recieving|receiver|re|r|end|ending|target|dest|destination|dst|child|downstream|tail|para|hasta|nach|末端?|终止|j)`
	ofLine   = `(line|branch|br|series|section|total|impedance)?`
	ofLoad   = `(load|loads|demand|consumption|total|3ph|负荷|功率|nominal|nom|peak|base|power|` + node + `|(at|of)?(the)?(receiving|to|end)` + endOfIt + `)*`
	ofGen    = `(g|gi|gen|generation|generated|generator|dg|pv)`
)

var namings = []struct {
	role       role
	pattern    lazy.Pattern
	quantities []quantity // those that its unit may have
}{
	{resistance, whole(ofLine + `(r|res|resistance|resistencia|电阻r?|resistancer|rresistance)(1|ij|l|line)?`), impedances},
	{reactance, whole(ofLine + `(x|reac|react|reactance|reactancia|电抗x?|reactancex|xreactance)(1|ij|l|line)?`), impedances},
	{susceptance, whole(ofLine + `(b|b1|bc|susceptance|charging|chargingb)`), []quantity{unstated, siemens, siemensPerKM, perUnit}},
	{length, whole(ofLine + `(l|len|length|distance)`), []quantity{unstated, kilometres}},
	{length, whole(ofLine), []quantity{kilometres}},
	{rating, whole(ofLine + `(thermal|current|power|flow|normal|continuous)?(rating|rated|limit|capacity|ampacity|ratea)(current|power)?|` +
		`(i|s|current|flow|line)?(max|maximum|rated|lim|limit)(line)?(i|s|current|flow|capacity)?|inom|normal`), []quantity{unstated, unknownUnit, amperes, megavoltamperes}},
	{apparent, whole(ofLoad + `(s|sl|sd|apparent)?` + ofLoad), []quantity{megavoltamperes}},
	{active, whole(ofLoad + `(p|pj|有功|pl|pd|pdi|pli|active|real|activep|realp|activepowerp|realpowerp)` + ofLoad + `|load|demand`), []quantity{unstated, megawatts, perUnit}},
	{reactive, whole(ofLoad + `(q|qj|无功|ql|qd|qdi|qli|reactive|reactiveq|reactivepowerq)` + ofLoad), []quantity{unstated, megavars, megawatts, megavoltamperes, perUnit}},
	{active, whole(ofLoad), []quantity{megawatts}},
	{reactive, whole(ofLoad), []quantity{megavars}},
	{activeGen, whole(`p` + ofGen + `|` + ofGen + `p`), []quantity{unstated, megawatts, perUnit}},
	{reactiveGen, whole(`q` + ofGen + `|` + ofGen + `q`), []quantity{unstated, megavars, perUnit}},
	{activeGen, whole(ofGen), []quantity{megawatts}},
	{reactiveGen, whole(ofGen), []quantity{megavars}},
	{capacitor, whole(`qc|bs|q?(cap|capacitor|shunt|shuntcapacitor|capacitorbank)`), []quantity{unstated, megavars, perUnit}},
	{powerFactor, whole(`(load)?(pf|powerfactor|cosphi|cosφ)`), unitless},
	{voltage, whole(`(base|nominal|rated|line|` + node + `[12]?)?(v|u|vn|un|vll|vnom|vbase|voltage|level|voltagelevel)?|kvbase`), []quantity{kilovolts}},
	{basePower, whole(`base|sbase|basepower`), []quantity{megavoltamperes}},
	{loadBus, whole(`nodes`), unitless}, // not "node s", for sending
	{fromBus, whole(sending + endOfIt + `|` + node + numbered + `(` + sending + `|0|1|a)|fb|n1`), unitless},
	{loadBus, whole(`(load|at|connected(to|at)?)?` + node + numbered + `|at`), unitless},
	{toBus, whole(arriving + endOfIt + `|` + node + numbered + `(` + arriving + `|2|b)|tb|n2`), unitless},
	{status, whole(`(line|branch|br|switch|initial|normal|normally|is)*(status|state|switch|closed?|open|tie|tieline|tieswitch|inservice|outofservice|enabled|connected|onoff|openclosed?|closedopen)`), unitless},
	{busKind, whole(`(line|branch|switch|` + node + `)?(type|kind)`), unitless},
	{ratio, whole(`tap|ratio|tapratio|turnsratio`), unitless},
}

var (
	impedances = []quantity{unstated, ohms, ohmsPerKM, perUnit}
	unitless   = []quantity{unstated}

	remarkName = whole(`(line|branch|br|section|segment|load|s|sl|sr|serial|row|unnamed0|k|n|支路|序)?` + numbered +
		`|notes?|comments?|remarks?|description|area|zone|carrier|vm|subnetwork|[rx]pueff|snomopt|[vi](max|min).*|ang(max|min)|.*(rate|rating|limit|capacity|ampacity|max).*`)
	bracketed = lazy.Regexp(`[(\[{]([^)\]}]*)[)\]}]`)
	onBase    = lazy.Regexp(`(?:,|\bon|\bat|@|\bbase)?[ _]*(\d+(?:\.\d+)?)[ _]*mva(?: base)?`)
	symbols   = strings.NewReplacer("ω", "ohm", "µ", "u", "μ", "u", "%", "percent", "/km", "perkm", "/mi", "permi")
)

func whole(pattern string) lazy.Pattern {
	return lazy.Regexp(`^(?:` + pattern + `)$`)
}

// column is a cell of the header, understood.
type column struct {
	position int
	written  string
	role     role // empty if the name is not known
	unit     unit
	baseMVA  float64 // if the name gives it, as in "R (pu on 100 MVA)"
	isEmpty  bool
}

// namesWithUnits are those of PyPSA, MATPOWER and OpenDSS, whose manuals give their units.
var namesWithUnits = map[string]struct {
	role role
	unit string
}{
	"p_set": {active, "mw"}, "q_set": {reactive, "mvar"}, "s_nom": {rating, "mva"}, "v_nom": {voltage, "kv"},
	"rate_a": {rating, "mva"}, "ratea": {rating, "mva"}, "normamps": {rating, "a"}, "va": {remark, ""}, "vm": {remark, ""},
}

var (
	isAngle     = whole(`(in)?(deg|degs|degrees?|rad|radians?)`)
	saysCurrent = lazy.Regexp(`ampacity|current|^i(max|nom)$`)
	powerOfTen  = lazy.Regexp(`[x×*] ?1[0e]|10 ?\^|1e-?\d`)
	onePhase    = lazy.Regexp(`(per|single|1)ph|^(kv)?l[ng]$|to(neutral|ground)`)
)

func readColumn(written string) column {
	const longestName = 80
	c := column{written: written}
	if len(written) > longestName {
		return c
	}
	text := symbols.Replace(strings.ToLower(written))
	if match := onBase().FindStringSubmatch(text); match != nil {
		c.baseMVA, _ = strconv.ParseFloat(match[1], 64)
		text = strings.Replace(text, match[0], "", 1)
	}
	var aside string
	var scaled, perPhase bool
	text = bracketed().ReplaceAllStringFunc(text, func(inside string) string {
		if u, ok := units[strings.TrimSuffix(strings.TrimPrefix(sheet.Key(inside), "in"), "3ph")]; ok {
			c.unit = u
		} else {
			aside = sheet.Key(inside)
			scaled, perPhase = scaled || powerOfTen().MatchString(inside), perPhase || onePhase().MatchString(aside)
		}
		return ""
	})
	if known, isKnown := namesWithUnits[strings.TrimSpace(text)]; isKnown && aside == "" && c.unit.quantity == unstated {
		c.role, c.unit = known.role, units[known.unit]
		return c
	}
	// "Va (deg)" is a bus's angle, and not in volt-amperes.
	if isAngle().MatchString(aside) && sheet.Key(text) != "shift" {
		c.role = remark
		return c
	}
	c.role, c.unit = findRole(sheet.Key(text), c.unit)
	if c.role == rating && c.unit.quantity == unstated && saysCurrent().MatchString(sheet.Key(text)) {
		c.unit = units["a"]
	}
	// What is left in brackets may be a symbol, as in "Resistance (R)", or an Ω
	// that a code page has spoilt. Anything else would be a unit.
	if symbol, _ := findRole(aside, unit{}); c.unit.quantity == unstated && symbol != c.role && strings.ContainsAny(aside, "abcdefghijklmnopqrstuvwxyz") {
		c.unit.quantity = unknownUnit
	}
	// These change what a known unit means. Impedances are per phase in any case.
	if scaled || perPhase && c.role != resistance && c.role != reactance {
		c.unit.quantity = unknownUnit
	}
	return c
}

// findRole tries a name as it stands, then with each unit that it may start or end with.
func findRole(name string, given unit) (role, unit) {
	if name == "sno" || name == "sname" || name == "sid" {
		return remark, given // a row's number, not a sending bus
	}
	if found := matchRole(name, given); found != "" {
		return found, given
	}
	for i := 0; given.quantity == unstated && i < len(name); i++ {
		if u, ok := units[strings.TrimPrefix(name[i:], "in")]; ok {
			if found := matchRole(name[:i], u); found != "" {
				return found, u
			}
		}
		// A unit of one letter would be found at the start of too many words.
		if u, ok := units[name[:i]]; ok && i > 1 {
			if found := matchRole(name[i:], u); found != "" {
				return found, u
			}
		}
	}
	if remarkName().MatchString(name) {
		return remark, given
	}
	return "", given
}

func matchRole(name string, u unit) role {
	for _, naming := range namings {
		for _, q := range naming.quantities {
			if q == u.quantity && naming.pattern().MatchString(name) {
				return naming.role
			}
		}
	}
	return ""
}
