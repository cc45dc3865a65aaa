package opendss

import "strings"

// Properties are listed in OpenDSS's order, which gives abbreviations and
// values without names their meaning. Those marked ~ are of no use here.
const (
	ofElements  = " basefreq enabled like"
	ofBranches  = " ~normamps ~emergamps ~faultrate ~pctperm ~repair" + ofElements
	ofLines     = " normamps ~emergamps ~faultrate ~pctperm ~repair" + ofElements
	ofDevices   = " ~spectrum" + ofElements
	ofWires     = " rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam ~seasons ~ratings capradius like"
	ofCables    = " epsr inslayer diains diacable" + ofWires
	ofInverters = " ~kvdc ~kp ~pitol ~safevoltage ~safemode ~dynamiceq ~dynout controlmode ~amplimit ~amplimitgain" + ofDevices
)

var classes = map[string]*class{}

func define(name string, create func(r *reader) settings, properties string) {
	classes[name] = &class{name: name, create: create}
	if properties != "" {
		classes[name].properties = newVocabulary(properties)
	}
}

func init() {
	define("vsource", newSource, `bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 ~scantype
		sequence bus2 z1 z0 z2 puz1 puz0 puz2 basemva ~yearly ~daily ~duty model puzideal`+ofDevices)
	define("line", newLine, `bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry
		units spacing wires earthmodel cncables tscables b1 b0 ~seasons ~ratings ~linetype`+ofLines)
	define("linecode", newLineCode, `nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps ~emergamps
		~faultrate ~pctperm ~repair kron rg xg rho neutral b1 b0 ~seasons ~ratings ~linetype like`)
	define("linegeometry", newGeometry, `nconds nphases cond wire x h units normamps ~emergamps reduce spacing wires cncable
		tscable cncables tscables ~seasons ~ratings ~linetype like`)
	define("linespacing", newSpacing, "nconds nphases x h units like")
	define("wiredata", newWire(bare), ofWires)
	define("cndata", newWire(concentricNeutral), "k diastrand gmrstrand rstrand"+ofCables)
	define("tsdata", newWire(tapeShield), "diashield tapelayer tapelap"+ofCables)
	define("transformer", newTransformer, `phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl
		xht xlt xscarray ~thermal ~n ~m ~flrise ~hsrise %loadloss %noloadloss normhkva ~emerghkva ~sub maxtap mintap numtaps
		~subname %imag ppm_antifloat %rs ~bank xfmrcode xrconst x12 x13 x23 leadlag ~wdgcurrents ~core ~rdcohms ~seasons
		~ratings`+ofBranches)
	define("xfmrcode", newTransformerCode, `phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps xhl xht xlt
		xscarray ~thermal ~n ~m ~flrise ~hsrise %loadloss %noloadloss normhkva ~emerghkva maxtap mintap numtaps %imag
		ppm_antifloat %rs x12 x13 x23 ~rdcohms ~seasons ~ratings like`)
	define("capacitor", newCapacitor, "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states"+ofBranches)
	define("reactor", newReactor, "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh"+ofBranches)
	define("fault", newFault, "bus1 bus2 phases r ~%stddev gmatrix ontime ~temporary ~minamps"+ofBranches)
	define("load", newLoad, `phases bus1 kv kw pf model yearly daily duty ~growth conn kvar rneut ~xneut status ~class vminpu
		vmaxpu ~vminnorm ~vminemerg xfkva allocationfactor kva ~%mean ~%stddev cvrwatts cvrvars kwh kwhdays cfactor ~cvrcurve
		~numcust zipv ~%seriesrl ~relweight vlowpu ~puxharm ~xrharm`+ofDevices)
	define("generator", newGenerator, `phases bus1 kv kw pf kvar model vminpu vmaxpu yearly daily duty ~dispmode dispvalue conn
		status ~class vpu maxkvar minkvar ~pvfactor ~forceon ~kva ~mva ~xd ~xdp ~xdpp ~h ~d usermodel ~userdata ~shaftmodel
		~shaftdata ~dutystart ~debugtrace balanced ~xrdp usefuel ~fuelkwh ~%fuel ~%reserve ~refuel ~dynamiceq ~dynout`+ofDevices)
	define("pvsystem", newSolar, `phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve
		p-tcurve ~%r ~%x model vminpu vmaxpu balanced limitcurrent yearly daily duty ~tyearly ~tdaily ~tduty ~class usermodel
		~userdata ~debugtrace varfollowinverter ~dutystart wattpriority pfpriority %pminnovars %pminkvarmax kvarmax
		kvarmaxabs`+ofInverters)
	define("storage", newStorage, `phases bus1 kv conn kw kvar pf kva %cutin %cutout effcurve varfollowinverter kvarmax kvarmaxabs
		wattpriority pfpriority %pminnovars %pminkvarmax kwrated %kwrated kwhrated kwhstored %stored %reserve state %discharge
		%charge ~%effcharge ~%effdischarge %idlingkw ~%idlingkvar ~%r ~%x model vminpu vmaxpu balanced ~limitcurrent ~yearly ~daily
		~duty dispmode dischargetrigger chargetrigger ~timechargetrig ~class ~dynadll ~dynadata usermodel ~userdata
		~debugtrace`+ofInverters)
	define("regcontrol", newRegulator, `transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr
		revx tapdelay ~debugtrace maxtapchange inversetime tapwinding vlimit ptphase revthreshold revdelay revneutral ~eventlog
		remoteptratio tapnum ~reset ldc_z rev_z cogen`+ofElements)
	define("capcontrol", newCapacitorControl, `element terminal capacitor type ptratio ctratio onsetting offsetting delay
		voltoverride vmax vmin delayoff deadtime ctphase ptphase vbus ~eventlog usermodel ~userdata pctminkvar ~reset
		~controlsignal`+ofElements)
	define("swtcontrol", newSwitchControl, "switchedobj switchedterm action lock ~delay normal state ~reset"+ofElements)
	define("loadshape", newTable, `npts interval mult hour ~mean ~stddev csvfile sngfile dblfile action qmult useactual pmax qmax
		sinterval minterval pbase qbase pmult pqcsvfile memorymapping ~interpolation like`)
	define("xycurve", newTable, "npts points yarray xarray csvfile sngfile dblfile x y ~xshift ~yshift ~xscale ~yscale like")

	for _, name := range []string{"fuse", "recloser", "relay"} {
		define(name, newProtection(name == "fuse"), "monitoredobj monitoredterm switchedobj switchedterm"+protectionProperties[name]+ofElements)
	}
	for name := range strings.FieldsSeq("energymeter monitor sensor fmonitor growthshape priceshape tshape tcc_curve spectrum dynamicexp") {
		define(name, func(*reader) settings { return ignored{} }, "")
	}
	for name := range strings.FieldsSeq("isource vccs autotrans indmach012 upfc vsconverter gicline gicsource gictransformer windgen generic5") {
		define(name, func(r *reader) settings { return &unsupported{wiring: r.newWiring()} }, "")
	}
	for name := range strings.FieldsSeq("invcontrol expcontrol storagecontroller gendispatcher upfccontrol espvlcontrol") {
		define(name, func(r *reader) settings { return &unsupported{wiring: r.newWiring(), isControl: true} }, "")
	}
}

var protectionProperties = map[string]string{
	"fuse": " ~fusecurve ~ratedcurrent ~delay action ~normal state",
	"recloser": ` ~numfast ~phasefast ~phasedelayed ~groundfast ~grounddelayed ~phasetrip ~groundtrip ~phaseinst ~groundinst ~reset
		~shots ~recloseintervals ~delay action ~tdphfast ~tdgrfast ~tdphdelayed ~tdgrdelayed ~normal state`,
	"relay": ` ~type ~phasecurve ~groundcurve ~phasetrip ~groundtrip ~tdphase ~tdground ~phaseinst ~groundinst ~reset ~shots
		~recloseintervals ~delay ~overvoltcurve ~undervoltcurve ~kvbase ~47%pickup ~46baseamps ~46%pickup ~46isqt ~variable
		~overtrip ~undertrip ~breakertime action ~z1mag ~z1ang ~z0mag ~z0ang ~mphase ~mground ~eventlog ~debugtrace ~distreverse
		~normal state ~doc_tiltanglelow ~doc_tiltanglehigh ~doc_tripsettinglow ~doc_tripsettinghigh ~doc_tripsettingmag
		~doc_delayinner ~doc_phasecurveinner ~doc_phasetripinner ~doc_tdphaseinner ~doc_p1blocking`,
}

// ignored is an object that only observes, or only matters over time.
type ignored struct{}

func (ignored) set(string, value) bool { return true }
func (ignored) like(settings)          {}

// unsupported is an element that is refused unless it ends up out of service.
type unsupported struct {
	wiring
	isControl bool
}

func (*unsupported) like(settings) {}

func (u *unsupported) build(b *builder, _ string) {
	if !u.isControl {
		b.fail("this class of element is not supported; disable it to go on without it")
	} else if b.controlsAct() {
		b.fail("this class of control is not supported; disable it, or turn all controls off")
	}
}
