package opendss

import (
	"regexp"
	"strings"
)

// The order of the words decides what an abbreviation means, so it is OpenDSS's.
var commands = newVocabulary(`new edit more m select ~save ~show solve enable disable ~plot ~reset compile set ~dump
	open close redirect ~help ~quit ~? ~next ~panel ~sample clear ~about ~calcvoltagebases setkvbase ~buildy ~get ~init
	~export ~fileedit ~voltages ~currents ~powers ~seqvoltages ~seqcurrents ~seqpowers ~losses ~phaselosses ~cktlosses
	allocateloads ~formedit ~totals ~capacity ~classes ~userclasses ~zsc ~zsc10 ~zscrefresh ~ysc ~puvoltages ~varvalues
	~varnames buscoords ~makebuslist makeposseq reduce ~interpolate ~alignfile ~top ~rotate ~vdiff ~summary ~distribute
	~di_plot ~comparecases ~yearlycurves cd ~visualize ~closedi ~doscmd estimate reconductor ~_initsnap ~_solvenocontrol
	~_samplecontrols ~_docontrolactions ~_showcontrolqueue ~_solvedirect ~_solvepflow ~addbusmarker ~uuids ~guids
	setloadandgenkv ~cvrtloadshapes ~nodediff rephase setbusxy updatestorage obfuscate latlongcoords batchedit ~pstcalc
	~variable ~reprocessbuses ~clearbusmarkers ~relcalc var ~cleanup ~finishtimestep ~nodelist ~connect ~disconnect remove
	~calcincmatrix ~calcincmatrix_o ~refine_buslevels ~calclaplacian ~exportoverloads ~exportvviolations ~zsc012
	~allpceatbus ~allpdeatbus ~totalpowers ~giscoords clearall ~comhelp newactor ~wait ~solveall ~abort clone`)

// run carries out one line.
func (r *reader) run(line string) {
	r.subject = ""
	if rest, continued := strings.CutPrefix(strings.TrimLeft(line, blanks), "~"); continued {
		line = "more " + rest
	}
	parameters := r.parameters(line)
	if len(parameters) == 0 {
		return
	}
	if parameters[0].name != "" {
		r.assign(parameters)
		return
	}
	position, ok := commands.find(parameters[0].lower())
	if !ok {
		r.fail("%.60q is not an OpenDSS command", parameters[0].text)
	} else if !commands.idle[position] {
		r.command(commands.words[position], parameters[1:])
	}
}

func (r *reader) command(word string, parameters []parameter) {
	switch word {
	case "more", "m":
		r.editActive(parameters)
	case "clear", "clearall":
		r.clear()
	case "set":
		r.setOptions(parameters, false)
	case "solve":
		r.setOptions(parameters, true)
		r.solved = true
	case "buscoords", "latlongcoords":
		for _, p := range parameters[:min(1, len(parameters))] {
			r.readCoordinates(p.text, word == "latlongcoords")
		}
	case "setbusxy":
		r.setBusXY(parameters)
	case "var":
		for _, p := range parameters {
			if p.name != "" {
				r.variables[p.name] = p.text
			}
		}
	case "new", "edit", "select", "enable", "disable", "open", "close", "batchedit", "redirect", "compile", "cd", "setkvbase":
		if len(parameters) == 0 || parameters[0].text == "" {
			r.fail("%s needs a name after it", word)
			return
		}
		r.commandOn(word, parameters[0].value, parameters[1:])
	default:
		r.fail("the command %s changes the circuit in a way that is not supported; use OpenDSS's Save Circuit, and read what that writes", word)
	}
}

func (r *reader) commandOn(word string, target value, parameters []parameter) {
	switch word {
	case "new":
		r.create(target.lower(), parameters)
	case "edit":
		r.edit(r.named(target.lower()), parameters)
	case "select":
		r.active, r.copy = r.named(target.lower()), nil
	case "enable", "disable":
		setting := r.parameters("enabled=no")
		if word == "enable" {
			setting = r.parameters("enabled=yes")
		}
		if class, all := strings.CutSuffix(target.lower(), ".*"); all {
			r.batchEdit(class+".", setting)
		} else {
			r.edit(r.named(target.lower()), setting)
		}
	case "open", "close":
		r.operate(r.named(target.lower()), parameters, word == "open")
	case "batchedit":
		r.batchEdit(target.text, parameters)
	case "redirect", "compile":
		r.redirect(target.text, word == "compile")
	case "cd":
		r.changeFolder(target.text)
	case "setkvbase":
		for _, p := range parameters[:min(1, len(parameters))] {
			if r.busBasesKV[target.lower()] = p.positive(); p.name == "kvln" {
				r.busBasesKV[target.lower()] *= sqrt3
			}
		}
	}
}

// assign carries out class.name.property=value, from which the class or the whole object may be left out.
func (r *reader) assign(parameters []parameter) {
	if dot := strings.LastIndexByte(parameters[0].name, '.'); dot >= 0 {
		r.active, r.copy = r.named(parameters[0].name[:dot]), nil
		parameters[0].name = parameters[0].name[dot+1:]
	}
	r.editActive(parameters)
}

func (r *reader) editActive(parameters []parameter) {
	if r.active == nil && len(parameters) > 0 {
		r.fail("there is no object before this line for it to continue")
	}
	if r.copy != nil && r.copy != r.active && len(parameters) > 0 {
		r.warn("as in OpenDSS, this edits %s and not its copy %s, since it follows like=", r.active.fullName(), r.copy.fullName())
	}
	r.edit(r.active, parameters)
}

func (r *reader) batchEdit(target string, parameters []parameter) {
	className, pattern, _ := strings.Cut(target, ".")
	class := r.classNamed(strings.ToLower(className))
	expression, err := regexp.Compile("(?i)" + pattern)
	if err != nil {
		r.fail("the pattern cannot be used: %v", err)
		return
	}
	size := len(pattern) + 16
	for _, p := range parameters {
		size += len(p.text) + 16
	}
	for _, o := range r.byClass[class] {
		if r.spend(size); r.err == nil && expression.MatchString(o.name) {
			r.edit(o, parameters)
		}
	}
}

// operate opens or closes a terminal of an element, or one conductor there.
func (r *reader) operate(o *object, parameters []parameter, open bool) {
	at := contact{terminal: 1}
	if len(parameters) > 0 {
		at.terminal = max(1, parameters[0].integer(0, mostWindings))
	}
	if len(parameters) > 1 {
		at.conductor = parameters[1].integer(0, mostConductors+1)
	}
	if o != nil {
		r.subject, r.active, r.copy = o.fullName(), o, nil
		r.setContact(o, at, open)
	}
}

func (r *reader) setContact(o *object, at contact, open bool) {
	e, ok := o.settings.(element)
	if !ok {
		r.fail("%s has no terminals to open or close", o.fullName())
		return
	}
	w := e.wired()
	if w.opened == nil {
		w.opened = map[contact]bool{}
	}
	first, last := at.conductor, at.conductor
	if at.conductor == 0 {
		first, last = 1, w.phases
	}
	for at.conductor = first; at.conductor <= last; at.conductor++ {
		if delete(w.opened, at); open {
			w.opened[at] = true
		}
	}
}
