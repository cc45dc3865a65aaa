package opendss

import "strings"

const (
	blanks        = " \t\r\n\u00a0"
	openingQuotes = `("'[{`
	closingQuotes = `)"']}`
)

// parameter is one "name=value" of a statement, or a value without a name.
type parameter struct {
	name string // in lower case
	value
}

func (p parameter) abbreviates(word string, leastLetters int) bool {
	return len(p.name) >= leastLetters && strings.HasPrefix(word, p.name)
}

// scanner splits a line at blanks, commas and equals signs.
type scanner struct {
	rest string
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "!") || strings.HasPrefix(text, "//")
}

func (s *scanner) done() bool {
	s.rest = strings.TrimLeft(s.rest, blanks)
	return s.rest == "" || isComment(s.rest)
}

// token returns the next word or quoted text, and whether an equals sign follows.
func (s *scanner) token() (text string, quoted, isName bool) {
	if s.done() {
		return "", false, false
	}
	if quote := strings.IndexByte(openingQuotes, s.rest[0]); quote >= 0 {
		text, s.rest, _ = strings.Cut(s.rest[1:], closingQuotes[quote:quote+1])
		text, quoted = strings.Trim(text, blanks), true
	} else {
		end := len(s.rest)
		for i, letter := range s.rest {
			if letter <= ' ' && strings.ContainsRune(blanks, letter) || letter == '\u00a0' || letter == ',' || letter == '=' || isComment(s.rest[i:]) {
				end = i
				break
			}
		}
		text, s.rest = s.rest[:end], s.rest[end:]
	}
	if !s.done() && (s.rest[0] == ',' || s.rest[0] == '=') {
		isName, s.rest = s.rest[0] == '=', s.rest[1:]
	}
	return text, quoted, isName
}

func (r *reader) parameters(line string) (parameters []parameter) {
	for s := (scanner{rest: line}); !s.done(); {
		name := ""
		text, quoted, isName := s.token()
		if isName {
			name = strings.ToLower(text)
			text, quoted, _ = s.token()
		}
		parameters = append(parameters, parameter{name, r.value(text, quoted)})
	}
	return parameters
}

func (r *reader) value(text string, quoted bool) value {
	if strings.HasPrefix(text, "@") {
		end := strings.IndexAny(text+".", ".^")
		if content, ok := r.variables[strings.ToLower(text[:end])]; ok {
			text, quoted = content+text[end:], true
			r.spend(len(text))
		}
	}
	return value{text, quoted, r.folder, r}
}

// spend bounds what a short script can cost through variables and batch edits.
func (r *reader) spend(work int) {
	const mostWork = 1 << 28
	if r.work += work; r.work > mostWork {
		r.fail("the script's batch edits and variables expand beyond the limit of %d MiB", mostWork>>20)
	}
}

// vocabulary is a list of words that may be abbreviated: an exact match wins,
// and then the first word with that beginning.
type vocabulary struct {
	words    []string
	idle     []bool // the word is of no use here
	position map[string]int
}

// newVocabulary takes words between blanks. A leading "~" marks an idle one.
func newVocabulary(list string) *vocabulary {
	v := &vocabulary{position: map[string]int{}}
	for i, word := range strings.Fields(list) {
		word, idle := strings.CutPrefix(word, "~")
		v.words, v.idle, v.position[word] = append(v.words, word), append(v.idle, idle), i
	}
	return v
}

func (v *vocabulary) find(word string) (position int, ok bool) {
	if position, ok = v.position[word]; ok || word == "" {
		return position, ok
	}
	for i, known := range v.words {
		if strings.HasPrefix(known, word) {
			return i, true
		}
	}
	return 0, false
}
