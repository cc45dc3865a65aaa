package opendss

import "strings"

var optionNames = newVocabulary(`type element hour sec year frequency ~stepsize mode ~random ~number time class object
	~circuit ~editor ~tolerance ~maxiterations ~h loadmodel loadmult ~normvminpu ~normvmaxpu ~emergvminpu ~emergvmaxpu ~%mean
	~%stddev ~ldcurve ~%growth ~genkw ~genpf ~capkvar ~addtype allowduplicates ~zonelock ~ueweight ~lossweight ~ueregs
	~lossregs voltagebases ~algorithm ~trapezoidal ~autobuslist controlmode ~tracecontrol genmult ~defaultdaily
	~defaultyearly allocationfactors cktmodel ~pricesignal ~pricecurve ~terminal basefrequency ~harmonics ~maxcontroliter
	~bus datapath ~keeplist ~reduceoption ~demandinterval ~%normal ~diverbose ~casename ~markercode ~nodewidth ~log
	~recorder ~overloadreport ~voltexceptionreport cfactors ~showexport ~numallociterations defaultbasefrequency
	~markswitches ~switchmarkercode ~daisysize ~marktransformers ~transmarkercode ~transmarkersize ~loadshapeclass
	earthmodel ~querylog ~markcapacitors ~markregulators ~markpvsystems ~markstorage ~capmarkercode ~regmarkercode
	~pvmarkercode ~storemarkercode ~capmarkersize ~regmarkersize ~pvmarkersize ~storemarkersize ~neglectloady ~markfuses
	~fusemarkercode ~fusemarkersize ~markreclosers ~reclosermarkercode ~reclosermarkersize ~registryupdate ~markrelays
	~relaymarkercode ~relaymarkersize ~processtime ~totaltime ~steptime ~sampleenergymeters ~miniterations
	~dssvisualizationtool ~keepload ~zmag ~seasonrating ~seasonsignal ~linetypes ~eventlogdefault longlinecorrection
	~showreports ~numcpus ~numcores ~numactors ~activeactor ~cpu ~actorprogress ~parallel ~concatenatereports`)

// setOptions carries out Set, or the options of a Solve.
func (r *reader) setOptions(parameters []parameter, solving bool) {
	position := -1
	for _, p := range parameters {
		if p.text == "" {
			return
		}
		if position++; p.name != "" {
			var known bool
			if position, known = optionNames.find(p.name); !known {
				r.fail("%.60q is not an OpenDSS option", p.name)
			}
		}
		if r.err != nil || position == len(optionNames.words) {
			return
		}
		// As in "Solve snap", which OpenDSS takes without effect.
		if optionNames.idle[position] || solving && p.name == "" {
			continue
		}
		r.subject = optionNames.words[position]
		r.setOption(r.subject, p.value)
	}
}

func (r *reader) setOption(name string, v value) {
	switch name {
	case "voltagebases":
		r.basesKV = nil
		for _, kV := range v.numbers() {
			if kV > 0 {
				r.basesKV = append(r.basesKV, kV)
			}
		}
	case "mode":
		if r.hour = 0; !strings.HasPrefix(v.lower(), "s") {
			r.warn("%.60q is ignored: the circuit is read for one snapshot", v.text)
		}
	case "controlmode":
		r.controlMode, r.controlModeAt = v.choice("static", "off", "event", "time", "multirate"), r.at
	case "loadmult":
		r.loadFactor = v.number()
	case "genmult":
		r.genFactor = v.number()
	case "hour":
		r.hour = v.number()
	case "sec":
		r.hour = float64(int(r.hour)) + v.number()/3600
	case "time":
		r.hour = real(v.complex()) + imag(v.complex())/3600
	case "defaultbasefrequency":
		r.defaultHertz = v.positive()
		r.hertz, r.baseHertz = r.defaultHertz, r.defaultHertz
	case "basefrequency":
		r.hertz, r.baseHertz = v.positive(), v.positive()
	case "frequency":
		r.hertz = v.positive()
	case "earthmodel":
		r.earth = v.earthModel()
	case "allocationfactors":
		r.allocate("allocationfactor", v)
	case "cfactors":
		r.allocate("cfactor", v)
	case "datapath":
		r.changeFolder(v.text)
	case "element", "object":
		r.active, r.copy = r.named(v.lower()), nil
	default:
		if !isDefaultOption(name, v) {
			r.fail("%.60q is not supported", v.text)
		}
	}
}

func isDefaultOption(name string, v value) bool {
	switch name {
	case "year":
		return v.number() == 0
	case "loadmodel":
		return v.choice("powerflow", "admittance") == "powerflow"
	case "cktmodel":
		return v.choice("multiphase", "positive") == "multiphase"
	case "allowduplicates", "longlinecorrection":
		return !v.yes()
	}
	return false
}

// allocate sets a factor on every load.
func (r *reader) allocate(property string, v value) {
	for _, o := range r.byClass[classes["load"]] {
		r.spend(16)
		o.set(property, v)
	}
}
