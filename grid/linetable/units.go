package linetable

// quantity is what a unit measures.
type quantity uint8

const (
	unstated quantity = iota
	unknownUnit
	perUnit
	ohms
	ohmsPerKM
	siemens
	siemensPerKM
	kilometres
	megawatts
	megavars
	megavoltamperes
	kilovolts
	amperes
)

type unit struct {
	quantity
	// per is how many of it make one of its quantity. Dividing by 1000 gives the
	// very bits that a case file's conversion does, where 0.001 would not.
	per float64
}

var units = func() map[string]unit {
	all := map[string]unit{"pu": {perUnit, 1}, "perunit": {perUnit, 1}, "kv": {kilovolts, 1}, "v": {kilovolts, 1e3}}
	for _, name := range []string{"a", "amp", "amps", "ampere", "amperes"} {
		all[name], all["k"+name] = unit{amperes, 1}, unit{amperes, 1e-3}
	}
	for prefix, per := range map[string]float64{"": 1e6, "k": 1e3, "m": 1} {
		all[prefix+"w"], all[prefix+"va"] = unit{megawatts, per}, unit{megavoltamperes, per}
		all[prefix+"var"], all[prefix+"vars"] = unit{megavars, per}, unit{megavars, per}
	}
	const perMile, perFoot = 1 / 1.609344, 1 / 0.0003048
	lengths := map[string]float64{
		"km": 1, "m": 1e3, "metres": 1e3, "meters": 1e3, "mi": perMile, "mile": perMile, "miles": perMile,
		"ft": perFoot, "feet": perFoot, "kft": perFoot / 1e3, "1000ft": perFoot / 1e3,
	}
	series := map[string]unit{"ohm": {ohms, 1}, "ohms": {ohms, 1}, "mohm": {ohms, 1e3}, "s": {siemens, 1}, "ms": {siemens, 1e3}, "us": {siemens, 1e6}}
	for distance, perKM := range lengths {
		all[distance], all["per"+distance] = unit{kilometres, perKM}, unit{ohmsPerKM, 1 / perKM}
		for name, u := range series {
			perLength := unit{map[quantity]quantity{ohms: ohmsPerKM, siemens: siemensPerKM}[u.quantity], u.per / perKM}
			all[name], all[name+distance], all[name+"per"+distance] = u, perLength, perLength
		}
	}
	return all
}()
