package circuit

// A control watches one phase, counted from 0, or one of these.
const (
	AveragePhase = -1 - iota
	HighestPhase
	LowestPhase
)

// Regulator moves a transformer's tap to hold a voltage. Voltages are on the
// secondary of its potential transformer, and windings count from 0.
type Regulator struct {
	Name                    string
	Transformer             int // in [Circuit.Elements]
	Winding, TapWinding     int // the one measured, and the one moved
	Phase                   int
	RatedVolts              float64 // of a coil of Winding
	PTRatio, CTAmps         float64
	MinTap, MaxTap, TapStep float64
	MostSteps               int // in one move
	Forward, Reverse        Band
	LimitVolts              float64 // the highest voltage allowed at the regulator; 0 for any

	// RemoteNode, unless it is Ground, is measured instead of the winding.
	RemoteNode    int
	RemotePTRatio float64

	// In a snapshot, delays only decide which control acts first.
	DelaySeconds, TapDelaySeconds, ReverseDelaySeconds float64
	InverseTime                                        bool

	// When more than ReverseKW flows backwards, a Reversible regulator holds its
	// other side to the Reverse band, or goes to neutral. With Cogeneration it
	// takes the Reverse band and keeps its side.
	Reversible, ReverseToNeutral, Cogeneration bool
	ReverseKW                                  float64
}

// Band is a regulator's target, with its line-drop compensation at the rated
// current: DropVolts as a phasor or, if it is not 0, DropMagnitudeVolts.
type Band struct {
	Volts, WidthVolts  float64
	DropVolts          complex128
	DropMagnitudeVolts float64
}

// Signal is what a [CapacitorControl] watches.
type Signal int

// The signals, in amperes and volts on the secondary, kvar, hours, and a power
// factor that runs from 0 (lagging) through 1 to 2 (leading).
const (
	Current Signal = iota
	Voltage
	ReactivePower
	TimeOfDay
	PowerFactor
)

// CapacitorControl switches a capacitor's steps.
type CapacitorControl struct {
	Name               string
	Capacitor, Watched int // in [Circuit.Elements]
	Terminal           int // of Watched, from 0
	Signal             Signal
	On, Off            float64
	PTRatio, CTRatio   float64
	PTPhase, CTPhase   int
	StartsOpen         bool    // its switch was opened
	LineToLine         bool    // how a single phase's voltage is measured
	Hour               float64 // the snapshot's time of day
	// Under PowerFactor, the first and each further step wait for this much reactive power.
	FirstStepKVAr, NextStepKVAr float64

	// With Override, a voltage outside these limits switches whatever the signal says.
	Override           bool
	MinVolts, MaxVolts float64

	OnDelaySeconds, OffDelaySeconds, RecloseDelaySeconds float64
}

// VoltageHolder is a generator that gives whatever reactive power, within
// limits, holds the mean of its phases' voltages.
type VoltageHolder struct {
	Generator        int // in [Circuit.Generators]
	TargetPU         float64
	MinKVAr, MaxKVAr float64
}
