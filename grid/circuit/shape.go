package circuit

// Shapes say how a device's power moves through time. Any of them may be nil.
type Shapes struct{ Daily, Yearly, Duty *Shape }

// Shape is a named series. Devices with the same shape share the pointer.
type Shape struct {
	Name string
	// Read opens the shape's files at its first call, and is safe for concurrent use.
	// Do not change the result.
	Read func() (Series, error)
}

// Series holds a shape's figures. As in OpenDSS, figure k, counted from 0, stands
// at (k+1)·SpacingSeconds, and the series repeats: the last one also stands at 0.
type Series struct {
	SpacingSeconds float64
	// Active multiplies a device's kW or a solar system's irradiance. Reactive is as long
	// and multiplies its kvar; where it is nil, the device keeps its power factor.
	Active, Reactive []float64
	Actual           bool     // the figures are kW and kvar themselves
	Files            []string // that were read for it
}
