package opendss

import "strings"

// class is a kind of object.
type class struct {
	name       string
	properties *vocabulary // nil if only "enabled" is looked at
	create     func(r *reader) settings
}

// settings is what the script has said of one object. As in OpenDSS, properties
// take effect in the order written, and one may undo another.
type settings interface {
	// set returns false for a property or a value that is not supported.
	set(property string, v value) bool
	// like copies what OpenDSS's like= copies, which is seldom everything.
	like(other settings)
}

// finisher derives values at the end of each statement that edits it.
type finisher interface{ finish(r *reader) }

// element is an object that is part of the circuit.
type element interface {
	wired() *wiring
	build(b *builder, name string)
}

type object struct {
	class *class
	name  string
	at    place
	settings
}

func (o *object) fullName() string { return o.class.name + "." + o.name }

// contact is a conductor at a terminal, both counted from 1.
type contact struct{ terminal, conductor int }

// wiring is what all elements have.
type wiring struct {
	phases    int
	buses     [mostWindings]string // of each terminal, with its nodes
	baseHertz float64
	disabled  bool
	opened    map[contact]bool
}

func (r *reader) newWiring() wiring { return wiring{phases: 3, baseHertz: r.baseHertz} }

func (w *wiring) wired() *wiring { return w }

func (w *wiring) set(property string, v value) bool {
	switch property {
	case "bus1":
		w.buses[0] = v.lower()
	case "bus2":
		w.buses[1] = v.lower()
	case "phases":
		w.phases = v.conductors()
	case "basefreq":
		w.baseHertz = v.positive()
	case "enabled":
		w.disabled = !v.yes()
	default:
		return false
	}
	return true
}

// liked returns the wiring after like=other, which does not copy the buses.
func (w *wiring) liked(other *wiring) wiring {
	return wiring{phases: other.phases, buses: w.buses, baseHertz: other.baseHertz, opened: w.opened}
}

// numberFields maps the properties that are plain numbers to where they are kept.
type numberFields map[string]*float64

func (f numberFields) set(property string, v value) bool {
	field, ok := f[property]
	if ok {
		*field = v.number()
	}
	return ok
}

func (r *reader) classNamed(name string) *class {
	class := classes[name]
	if class == nil {
		r.fail("%.60q is not an OpenDSS class", name)
	}
	return class
}

// split parts class.name; a name alone is of the class used last.
func (r *reader) split(fullName string) (*class, string) {
	className, name, dotted := strings.Cut(fullName, ".")
	if !dotted && r.active != nil {
		return r.active.class, fullName
	}
	if className == "circuit" {
		className, name = "vsource", "source"
	}
	return r.classNamed(className), name
}

// named finds an object, or fails and returns nil.
func (r *reader) named(fullName string) *object {
	class, name := r.split(fullName)
	if class == nil {
		return nil
	}
	return r.find(class.name, name)
}

func (r *reader) find(className, name string) *object {
	o := r.byName[className+"."+name]
	if o == nil {
		r.fail("%.80s is not defined before this line", className+"."+name)
	}
	return o
}

// referred returns the settings of the object that v names, or fails and returns nil.
func referred[S settings](v value, className string) (found S) {
	if o := v.r.find(className, v.lower()); o != nil {
		found = o.settings.(S)
	}
	return found
}

func (r *reader) create(fullName string, parameters []parameter) {
	if name, isCircuit := strings.CutPrefix(fullName, "circuit."); isCircuit && name != "" {
		if r.name != "" {
			r.fail("a second circuit is not supported without Clear before it")
		}
		r.name, r.hertz, r.baseHertz = name, r.defaultHertz, r.defaultHertz
		fullName, parameters = "vsource.source", append(r.parameters("bus1=sourcebus"), parameters...)
	}
	class, name := r.split(fullName)
	if class == nil {
		return
	}
	if name == "" {
		r.fail("the new %s has no name", class.name)
	}
	o := r.byName[class.name+"."+name]
	if o == nil {
		o = &object{class, name, r.at, class.create(r)}
		r.objects, r.byName[o.fullName()], r.byClass[class] = append(r.objects, o), o, append(r.byClass[class], o)
	} else if _, ok := o.settings.(element); ok {
		r.warn("%s is defined again, after %s; this edits it", o.fullName(), o.at)
	}
	if _, ok := o.settings.(element); ok && r.name == "" {
		r.fail(`%s comes before "New Circuit": give the master file, which redirects to the others`, o.fullName())
	}
	r.edit(o, parameters)
}

func (r *reader) edit(o *object, parameters []parameter) {
	if o == nil || r.err != nil {
		return
	}
	r.active, r.copy = o, nil
	if _, ok := o.settings.(element); ok && r.solved {
		r.editedAfterRun = true
	}
	position := -1
	for i, p := range parameters {
		r.subject = o.fullName()
		if p.text == "" {
			if i < len(parameters)-1 && o.class.properties != nil {
				r.warn("an empty value ends the statement, as in OpenDSS: what follows it is ignored")
			}
			break
		}
		if position = r.editProperty(o, p, position+1); r.err != nil {
			return
		}
	}
	if f, ok := o.settings.(finisher); ok {
		r.subject = o.fullName()
		f.finish(r)
	}
}

// editProperty sets the property that p names or, if it names none, the one at position.
func (r *reader) editProperty(o *object, p parameter, position int) int {
	properties := o.class.properties
	if properties == nil {
		if p.abbreviates("enabled", 3) {
			o.set("enabled", p.value)
		} else if o.class.name == "energymeter" && p.abbreviates("action", 1) && strings.ContainsAny(p.lower()[:1], "ar") {
			r.fail("action=%.60s changes the circuit in a way that is not supported", p.text)
		}
		return position
	}
	known := position < len(properties.words)
	if p.name != "" {
		position, known = properties.find(p.name)
	}
	if !known {
		r.fail("%.60q is not a property of a %s", p.name+"="+p.text, o.class.name)
		return position
	}
	property := properties.words[position]
	r.subject += " " + property
	switch {
	case properties.idle[position]:
	case property == "like":
		if other := r.find(o.class.name, p.lower()); other != nil {
			o.like(other.settings)
			r.active, r.copy = other, o
		}
	case !o.set(property, p.value):
		r.fail("%.60q is not supported", p.text)
	}
	return position
}
