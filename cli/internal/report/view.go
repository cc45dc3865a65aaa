package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/slug"
)

// Selection says which methods a report shows, in what order, and under what names.
// Its zero value shows them all as they are.
type Selection struct {
	order []string // labels, as the results have them
	names map[string]string
}

// Select reads a list of labels with commas, which may be empty, and renamings of
// the form LABEL=NAME. A label may itself hold commas and equals signs.
func Select(labels []string, list string, renamings []string) (s Selection, err error) {
	// longest is the label that a text starts with, up to its end or a separator.
	longest := func(text, separator string) (found string, err error) {
		for _, label := range labels {
			if len(label) > len(found) && strings.HasPrefix(text+separator, label+separator) {
				found = label
			}
		}
		if found == "" {
			first, _, _ := strings.Cut(text, separator)
			return "", fmt.Errorf("the results have no method %q: they have %q", first, labels)
		}
		return found, nil
	}
	for list = strings.TrimSpace(list); list != ""; {
		label, err := longest(list, ",")
		if err != nil {
			return s, fmt.Errorf("-alg: %w", err)
		}
		if slices.Contains(s.order, label) {
			return s, fmt.Errorf("-alg names %q twice", label)
		}
		s.order, list = append(s.order, label), strings.TrimSpace(strings.TrimPrefix(list[len(label):], ","))
	}
	s.names = map[string]string{}
	for _, renaming := range renamings {
		label, err := longest(renaming, "=")
		if err != nil {
			return s, fmt.Errorf("-label: %w", err)
		}
		if s.names[label] = strings.TrimSpace(strings.TrimPrefix(renaming[len(label):], "=")); s.names[label] == "" {
			return s, fmt.Errorf("-label %q gives no new name: write %s=NAME", renaming, label)
		}
	}
	shownAs := map[string]string{}
	for _, label := range labels {
		if other, taken := shownAs[s.name(label)]; s.shows(label) && taken {
			return s, fmt.Errorf("-label: %q and %q would both be called %q", other, label, s.name(label))
		} else if s.shows(label) {
			shownAs[s.name(label)] = label
		}
	}
	return s, nil
}

// Labels lists the methods that have runs.
func Labels(results *experiment.Results) (labels []string) {
	for _, run := range results.Runs {
		if !slices.Contains(labels, run.Label) {
			labels = append(labels, run.Label)
		}
	}
	return labels
}

func (s Selection) shows(label string) bool { return s.order == nil || slices.Contains(s.order, label) }

func (s Selection) compare(a, b string) int {
	return slices.Index(s.order, a) - slices.Index(s.order, b)
}

func (s Selection) name(label string) string {
	if name, renamed := s.names[label]; renamed {
		return name
	}
	return label
}

// styles are those of methods that are not renamed yet. A name that was given stands in a legend as it is.
func (s Selection) styles(entries []experiment.Entry) []style {
	styles := methodStyles(entries)
	for i, entry := range entries {
		if name, renamed := s.names[entry.Label]; renamed {
			styles[i].label = oneLine(name)
		}
	}
	return styles
}

// view is a group as a report shows it: the chosen methods, each with its style.
type view struct {
	experiment.Group
	styles []style
	// ordered says that the user chose the order, so that tables keep it.
	ordered bool
}

func (s Selection) view(group experiment.Group) view {
	group.Methods = slices.DeleteFunc(slices.Clone(group.Methods), func(m experiment.Series) bool { return !s.shows(m.Label) })
	slices.SortStableFunc(group.Methods, func(a, b experiment.Series) int { return s.compare(a.Label, b.Label) })
	v := view{group, s.styles(entriesOf(group)), s.order != nil}
	for i := range v.Methods {
		v.Methods[i].Label = s.name(v.Methods[i].Label)
	}
	return v
}

func (s Selection) views(results *experiment.Results) (views []view) {
	for _, group := range results.Groups() {
		if v := s.view(group); len(v.Methods) > 0 {
			views = append(views, v)
		}
	}
	return views
}

// firstRun is a method's first run, or nil if that is not on the group's first problem.
func (v view) firstRun(method int) *experiment.Run {
	if run := v.Methods[method].Runs[0]; run.Problem == v.Problems[0].ID {
		return run
	}
	return nil
}

func (v view) methodSlug(method int) string {
	return fmt.Sprintf("%d-%s", method+1, slug.Of(v.Methods[method].Label))
}
