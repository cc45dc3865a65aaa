package opendss

import "slices"

// switcher names the terminal that a fuse, recloser, relay or switch control operates.
type switcher struct {
	wiring
	switched string
	terminal int
}

func (s *switcher) set(property string, v value) bool {
	switch property {
	case "monitoredobj", "switchedobj":
		s.switched = v.lower()
	case "monitoredterm", "switchedterm":
		s.terminal = v.integer(1, mostWindings)
	default:
		return s.wiring.set(property, v)
	}
	return true
}

func (v value) isOpen() bool { return v.choice("closed", "open", "trip") != "closed" }

// protection never trips here, but it puts its switch in its own state whenever it is edited, even if disabled.
type protection struct {
	switcher
	isFuse bool
	open   [mostConductors]bool // by phase
}

func newProtection(isFuse bool) func(r *reader) settings {
	return func(r *reader) settings {
		return &protection{switcher: switcher{wiring: r.newWiring(), terminal: 1}, isFuse: isFuse}
	}
}

func (p *protection) like(other settings) {
	o := other.(*protection)
	p.switched, p.terminal, p.open = o.switched, o.terminal, o.open
}

func (p *protection) set(property string, v value) bool {
	switch {
	case property == "state" && p.isFuse:
		items := v.items()
		for phase, item := range items[:min(len(items), len(p.open))] {
			p.open[phase] = item.isOpen()
		}
	case property == "state" || property == "action":
		open := v.isOpen()
		for phase := range p.open {
			p.open[phase] = open
		}
	default:
		return p.switcher.set(property, v)
	}
	return true
}

func (p *protection) finish(r *reader) {
	o := r.byName[p.switched]
	if o == nil && slices.Contains(p.open[:], true) {
		r.fail("the element that it opens, %.60q, is not defined before this line", p.switched)
	}
	if o == nil {
		return
	}
	if e, ok := o.settings.(element); ok {
		for phase, open := range p.open[:e.wired().phases] {
			r.setContact(o, contact{p.terminal, phase + 1}, open)
		}
	}
}

func (*protection) build(*builder, string) {}

// switchControl moves its switch at once for State, and in its turn among the controls for Action or Normal.
type switchControl struct {
	switcher
	isOpen, wantsOpen, locked bool
}

func newSwitchControl(r *reader) settings {
	return &switchControl{switcher: switcher{wiring: r.newWiring(), terminal: 1}}
}

func (s *switchControl) like(other settings) {
	wiring := s.wiring
	*s = *other.(*switchControl)
	s.wiring = wiring
}

func (s *switchControl) set(property string, v value) bool {
	switch property {
	case "lock":
		s.locked = v.yes()
	case "action", "normal":
		if !s.locked {
			s.wantsOpen = v.isOpen()
		}
	case "state":
		if !s.locked {
			s.isOpen, s.wantsOpen = v.isOpen(), v.isOpen()
			s.operate(v.r, s.isOpen)
		}
	default:
		return s.switcher.set(property, v)
	}
	return true
}

func (s *switchControl) operate(r *reader, open bool) {
	if o := r.named(s.switched); o != nil {
		r.setContact(o, contact{terminal: s.terminal}, open)
	}
}

func (s *switchControl) build(b *builder, _ string) {
	if s.wantsOpen == s.isOpen || s.locked || !b.controlsAct() {
		return
	}
	if b.hasControls() {
		b.fail("a switch that moves after the regulators and capacitors have settled is not supported; write State instead of Action or Normal")
	}
	s.operate(b.reader, s.wantsOpen)
}
