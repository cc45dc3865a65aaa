// Package named keeps the things that a command line can ask for by name.
package named

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

var validName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._+-]*$`)

// List holds items whose names differ in more than letter case. It is safe for concurrent use.
type List[Item any] struct {
	noun   string // what messages call an item
	nameOf func(Item) string

	lock  sync.RWMutex
	items []Item
}

// NewList starts with the built-in items.
func NewList[Item any](noun string, nameOf func(Item) string, items ...Item) *List[Item] {
	return &List[Item]{noun: noun, nameOf: nameOf, items: items}
}

// Add appends an item, unless its name is taken or unfit for a command line.
func (l *List[Item]) Add(item Item) error {
	l.lock.Lock()
	defer l.lock.Unlock()
	switch name := l.nameOf(item); {
	case !validName.MatchString(name):
		return fmt.Errorf("the %s name %q must be made of letters, digits and . _ + -", l.noun, name)
	case slices.ContainsFunc(l.items, func(known Item) bool { return strings.EqualFold(l.nameOf(known), name) }):
		return fmt.Errorf("the %s %q is already registered", l.noun, name)
	}
	l.items = append(l.items, item)
	return nil
}

// All returns the items in the order of their adding.
func (l *List[Item]) All() []Item {
	l.lock.RLock()
	defer l.lock.RUnlock()
	return slices.Clone(l.items)
}

// Find takes a name in any letter case.
func (l *List[Item]) Find(name string) (none Item, err error) {
	var names []string
	for _, item := range l.All() {
		if strings.EqualFold(l.nameOf(item), name) {
			return item, nil
		}
		names = append(names, l.nameOf(item))
	}
	return none, fmt.Errorf("unknown %s %q: use one of %s", l.noun, name, strings.Join(names, ", "))
}
