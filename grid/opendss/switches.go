package opendss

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

func (s *switcher) operate(r *reader, conductor int, open bool) {
	if o := r.named(s.switched); o != nil {
		r.setContact(o, contact{s.terminal, conductor}, open)
	}
}

func (v value) isOpen() bool { return v.choice("closed", "open", "trip") != "closed" }

// protection never trips here, but a script may set it open.
type protection struct {
	switcher
	states []bool // true for open: one for all phases, or one each
}

func newProtection(r *reader) settings {
	return &protection{switcher: switcher{wiring: r.newWiring(), terminal: 1}}
}

func (p *protection) like(other settings) {
	o := other.(*protection)
	p.switched, p.terminal, p.states = o.switched, o.terminal, o.states
}

func (p *protection) set(property string, v value) bool {
	if property != "action" && property != "state" {
		return p.switcher.set(property, v)
	}
	p.states = nil
	for _, item := range v.items() {
		p.states = append(p.states, item.isOpen())
	}
	return len(p.states) <= mostConductors
}

func (p *protection) build(b *builder, _ string) {
	for i, open := range p.states {
		if conductor := i + 1; open && len(p.states) > 1 {
			p.operate(b.reader, conductor, true)
		} else if open {
			p.operate(b.reader, 0, true)
		}
	}
}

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
			s.operate(v.r, 0, s.isOpen)
		}
	default:
		return s.switcher.set(property, v)
	}
	return true
}

func (s *switchControl) build(b *builder, _ string) {
	if s.wantsOpen == s.isOpen || s.locked || !b.controlsAct() {
		return
	}
	if b.hasControls() {
		b.fail("a switch that moves after the regulators and capacitors have settled is not supported; write State instead of Action or Normal")
	}
	s.operate(b.reader, 0, s.wantsOpen)
}
