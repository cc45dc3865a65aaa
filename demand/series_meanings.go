package demand

import (
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

// meaning is what a column's name says that it holds. Of two kinds of sun, the earlier is nearer to a plant's output.
type meaning int

const (
	meansOutput     meaning = iota // of a solar plant
	meansDCOutput                  // before its inverter
	meansPower                     // of something: its values must tell what
	meansTilted                    // irradiance on the plane of the modules
	meansHorizontal                // global irradiance
	meansIrradiance                // of no stated kind
	meansLoad
	meansEnergy // or a bare value, as a meter gives it
	meansNothingKnown
	meansOtherThing // such as an angle, a price or a part of the irradiance
)

func anyWord(words string) lazy.Pattern {
	return lazy.Regexp(`(^| )(` + words + `)( |$)`)
}

// These match a name as by [wordsOf].
var (
	saysOtherThing = anyWord(`clear ?sky|clrsky|clear|zenith|azimuth|angle|elevation|height|altitude|source|uncert\S*|flags?|quality|qc|status|temp\S*|illum\S*|lum|` +
		`extraterr\S*|etrn?|toa|duration|time|capacity|installed|size|price|costs?|tariff|voltage|volts?|current|amps?|reactive|[km]?varh?|q|frequency|factor|type|units?|id|number|index|unnamed 0|` +
		`wind|hydro|thermal|infrared|long ?wave|heat\S*|gas|water|emissions?|efficiency|loss\S*|error|std|pf|export\S*|feed|einspeis\S*|inject\S*|uv|net rad\S*|pressure|humidity|` +
		`direct|beam|diffuse?|dni|dhi|dif|bhi|bni|reflected|normal|upwelling|albedo|self|battery|residual`)
	saysIrradiance = anyWord(`irradian\S*|irradiation|irr|radiation|insolation|\S*strahlung|straling|rayonnement|radiaci[oó]n|k?wh? m 2|solar ?rad|srad`)
	saysTilted     = anyWord(`poa|gti|g i|plane of (the )?array|glob inc|(tilted|inclined) (irradiance|plane)|global tilted`)
	saysHorizontal = anyWord(`ghi|g h|g gh|glob hor|global (horiz\S*|irradian\S*|(solar )?rad\S*|psp)|globalstrahlung|shortwave rad\S*|swgdn|ssrd|rsds|sfc sw dwn|fg (lberg|strahl)|gs 10|glo`)
	saysSolar      = anyWord(`pv|solar|photovolta\S*|(ac|dc|system|array|inverter) (\S+ )?output|generation|generated|production|produced|yield|erzeugung|produktion|ertrag|e grid`)
	saysDC         = anyWord(`dc`)
	saysLoad       = anyWord(`loads?|demand|consumption|consumed|usage|import(ed)?|\S*verbrauch|\S*bezug|last|lastgang|consommation|consumo|verbruik|afname|offtake|netzlast|facility`)
	saysEnergy     = anyWord(`[km]?wh|energy|energie|values?|wert|valeur|reading|register|z[aä]e?hlerstand|volume|mult|multiplier`)
	saysPower      = anyWord(`power|p|pac|[kmg]?w|watts?|kva|electricity|output|leistung|puissance`)
	saysSecondBest = anyWord(`dc|forecast\S*|predicted|estimated|expected|no corr|accumulated|min|max|minimum|maximum`)

	wordBreak = lazy.Regexp(`(\p{Ll}{2})(\p{Lu})|(\pL)(\d)|(\d)(\pL)`)
	nonWord   = lazy.Regexp(`[^\pL\d]+`)
)

// wordsOf writes "GlobInc (W/m2)" as "glob inc w m 2".
func wordsOf(name string) string {
	const longest = 200
	name = wordBreak().ReplaceAllString(name[:min(len(name), longest)], "$1$3$5 $2$4$6")
	return strings.TrimSpace(nonWord().ReplaceAllString(strings.ReplaceAll(strings.ToLower(name), "²", " 2"), " "))
}

func meaningOf(words string) meaning {
	words = strings.NewReplacer("capacity factor", "", "load factor", "load").Replace(words)
	says := func(pattern lazy.Pattern) bool { return pattern().MatchString(words) }
	switch {
	case says(saysOtherThing), says(saysSolar) && says(saysLoad):
		return meansOtherThing
	case says(saysTilted):
		return meansTilted
	case says(saysHorizontal):
		return meansHorizontal
	case says(saysIrradiance):
		return meansIrradiance
	case says(saysSolar) && says(saysDC):
		return meansDCOutput
	case says(saysSolar):
		return meansOutput
	case says(saysLoad):
		return meansLoad
	case says(saysEnergy), words == "", words == "0": // pandas calls a series without a name 0
		return meansEnergy
	case says(saysPower):
		return meansPower
	}
	return meansNothingKnown
}

var legendLine = lazy.Regexp(`(?m)^[#"\s]*([^\s:=",;]{1,12})\s*[:=]\s+(\pL.*)$`)

// legend returns what the lines around a table say of short names, as in "P: PV system power (W)".
func legend(text string) map[string]string {
	described := map[string]string{}
	for _, parts := range legendLine().FindAllStringSubmatch(text, -1) {
		described[parts[1]] = parts[2]
	}
	return described
}
