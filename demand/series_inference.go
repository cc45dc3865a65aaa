package demand

import (
	"cmp"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// candidate is a column that could be the load or the sun. The lowest rank is the likeliest.
type candidate struct{ position, rank int }

var (
	aboutSun  = anyWord(`pv|solar|photovolta\S*|pvgis|pvwatts`)
	aboutWind = anyWord(`wind|turbine`)
)

// infer takes the column that is plainly the sun, and the one that is plainly the load, where the file names none.
func (c *columns) infer(unused, empty []int, times []float64) error {
	hasNamed := len(c.values) > 0
	figures := slices.DeleteFunc(slices.Clone(unused), func(position int) bool { return !c.holdsFigures(position) })
	var doubts []string
	found, fault := c.candidates(figures, times)
	for _, q := range []quantity{ofSolar, ofLoad} {
		if slices.ContainsFunc(c.values, func(v valueColumn) bool { return v.quantity == q }) {
			continue
		}
		switch best := likeliest(found[q]); {
		case len(best) == 1:
			c.values = append(c.values, valueColumn{position: best[0], quantity: q})
			c.warnf("column %s is taken as %s; choose another with %s-column", c.name(best[0]), q, q)
		case len(best) > 1:
			doubts = append(doubts, "any of "+c.list(best)+" could be the "+string(q)+": choose one with "+string(q)+"-column")
		case q == ofSolar:
			c.addIrradianceParts()
		}
	}
	switch {
	case fault != nil && len(c.values) == 0:
		return fault
	case len(c.values) > 0:
		for _, doubt := range doubts {
			c.warnf("none is used, as %s", doubt)
		}
		unused = slices.DeleteFunc(unused, func(position int) bool {
			return c.Names[position] == "" || slices.ContainsFunc(c.values, func(v valueColumn) bool { return v.position == position })
		})
		if hasNamed && len(unused) > 0 {
			c.warnf("not used: %s; choose a column with load-column or solar-column", c.list(unused))
		}
	case len(doubts) > 0:
		return c.Errorf("%s", strings.Join(doubts, "; "))
	case len(unused) == 1 && (c.Names[unused[0]] == "" || c.InComment):
		c.values = []valueColumn{{position: unused[0], quantity: ofLoad}}
		c.warnf("it has no header, so its values are taken as load; give solar-column %d if they are solar", unused[0]+1)
	case len(empty) > 0:
		return c.Errorf("column %s has no values", c.name(empty[0]))
	case len(unused) == 0:
		return c.Errorf("there is no column of values beside the times")
	default:
		return c.Errorf("no column is plainly the load or the sun: choose among %s with load-column or solar-column", c.list(unused))
	}
	return nil
}

// holdsFigures is false for text, and for the row numbers that pandas writes.
func (c *columns) holdsFigures(position int) bool {
	if c.Names[position] == "" {
		return false
	}
	texts := 0
	for _, row := range c.firstRows {
		if cell := row.Text(position); !sheet.IsGap(cell) && !sheet.IsNumber(cell) && !sheet.IsError(cell) {
			texts++
		}
	}
	return 2*texts <= len(c.firstRows)
}

// candidates also returns the first fault that kept a vague column from being told.
func (c *columns) candidates(positions []int, times []float64) (found map[quantity][]candidate, fault error) {
	described := legend(c.Preamble + "\n" + c.Notes)
	meanings, words := map[int]meaning{}, map[int]string{}
	hasIrradiance := false
	positions = slices.DeleteFunc(positions, func(position int) bool {
		if words[position] = wordsOf(c.Names[position]); described[c.Names[position]] != "" {
			words[position] = wordsOf(described[c.Names[position]])
		}
		meanings[position] = meaningOf(words[position])
		if c.namesAreOwn && meanings[position] > meansLoad {
			meanings[position] = meansLoad
		}
		hasIrradiance = hasIrradiance || meanings[position] >= meansTilted && meanings[position] <= meansIrradiance || words[position] == "gb i"
		return meanings[position] == meansOtherThing || meanings[position] == meansNothingKnown && len(positions) > 1
	})
	title := wordsOf(c.Preamble[:max(0, strings.LastIndexByte(strings.TrimRight(c.Preamble, "\n"), '\n'))])
	found = map[quantity][]candidate{}
	var unnamedLoads []candidate
	for i, r := range c.readValues(positions, times) {
		position, m, nights := positions[i], meanings[positions[i]], r.nights(times)
		add := func(to []candidate, m meaning) []candidate {
			if saysSecondBest().MatchString(words[position]) {
				return append(to, candidate{position, 2*int(m) + 1})
			}
			return append(to, candidate{position, 2 * int(m)})
		}
		switch isVague := m == meansPower || m >= meansEnergy; {
		case m == meansLoad:
			found[ofLoad] = add(found[ofLoad], m)
		case !isVague:
			if m > meansPower || nights != litNights {
				found[ofSolar] = add(found[ofSolar], m)
			}
		case len(c.values) > 0, aboutWind().MatchString(title) && !aboutSun().MatchString(title):
		case nights == darkNights, nights == noNights && m == meansPower && (aboutSun().MatchString(title) || hasIrradiance && words[position] == "p"):
			found[ofSolar] = add(found[ofSolar], meansPower)
		case r.err != nil:
			fault = cmp.Or(fault, r.err)
		case nights == litNights && m != meansNothingKnown, m == meansEnergy && (nights != dimNights || saysEnergyUnit().MatchString(words[position])):
			unnamedLoads = add(unnamedLoads, meansPower)
		}
	}
	if len(found) == 0 {
		found[ofLoad] = unnamedLoads
	}
	return found, fault
}

func likeliest(candidates []candidate) (positions []int) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.rank - b.rank })
	for _, c := range candidates {
		if c.rank == candidates[0].rank {
			positions = append(positions, c.position)
		}
	}
	return positions
}

// addIrradianceParts serves a file that gives the beam, diffuse and reflected irradiance on the modules' plane, and not their sum.
func (c *columns) addIrradianceParts() {
	parts := []int{c.Column("Gb(i)"), c.Column("Gd(i)"), c.Column("Gr(i)")}
	if !slices.Contains(parts, -1) {
		c.values = append(c.values, valueColumn{position: parts[0], quantity: ofSolar, addends: parts[1:]})
		c.warnf("the sum of %s is taken as solar; choose another column with solar-column", c.list(parts))
	}
}
