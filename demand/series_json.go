package demand

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

const (
	maxJSONValues = 4_000_000
	maxJSONDepth  = 20
)

var startsJSON = lazy.Regexp(`\A\s*(\[\s*)?\{\s*"`)

// jsonLists gathers the values inside lists by where they stand, so that a list
// of records and a record of lists both give columns.
type jsonLists struct {
	decoder *json.Decoder
	order   []jsonPlace
	values  map[jsonPlace][]string
	count   int
}

// jsonPlace is a key, and the object that has it, as a number among the places.
type jsonPlace struct {
	parent int
	key    string
}

// jsonTable makes a table of the longest lists that stand side by side. Line n is their entry n.
func jsonTable(path, text string) (sheet.Header, error) {
	lists := jsonLists{decoder: json.NewDecoder(strings.NewReader(text)), values: map[jsonPlace][]string{}}
	lists.decoder.UseNumber()
	if err := lists.read(jsonPlace{}, map[jsonPlace]int{}, 0); err != nil {
		return sheet.Header{}, fmt.Errorf("the JSON cannot be read: %w", err)
	}
	var longest jsonPlace
	for _, place := range lists.order {
		if len(lists.values[place]) > len(lists.values[longest]) {
			longest = place
		}
	}
	count := len(lists.values[longest])
	if count < 2 {
		return sheet.Header{}, errors.New("the JSON has no list of records, and no lists side by side: save the series as CSV")
	}
	var names []string
	var columns [][]string
	for _, place := range lists.order {
		if place.parent == longest.parent && len(lists.values[place]) == count {
			names, columns = append(names, place.key), append(columns, lists.values[place])
		}
	}
	var rows strings.Builder
	for k := range count {
		for _, column := range columns {
			rows.WriteString(`"` + column[k] + "\"\t")
		}
		rows.WriteByte('\n')
	}
	return sheet.Built(path, names, rows.String(), 1), nil
}

var inOneCell = strings.NewReplacer(`"`, "", "\n", " ")

func (l *jsonLists) read(place jsonPlace, numbers map[jsonPlace]int, depth int) error {
	if l.count++; l.count > maxJSONValues || depth > maxJSONDepth || len(l.order)+len(numbers) > 1<<14 {
		return fmt.Errorf("it passes the limit of %d values, %d keys or %d levels", maxJSONValues, 1<<14, maxJSONDepth)
	}
	token, err := l.decoder.Token()
	var cell string
	switch token := token.(type) {
	case json.Delim:
		if token == '{' && numbers[place] == 0 {
			numbers[place] = len(numbers) + 1
		}
		for inner := place; err == nil && l.decoder.More(); {
			if token == '{' {
				key, _ := l.decoder.Token() // a fault shows again at the value
				inner.parent = numbers[place]
				inner.key, _ = key.(string)
			}
			err = l.read(inner, numbers, depth+1)
		}
		if err == nil {
			_, err = l.decoder.Token()
		}
		return err
	case json.Number:
		if value, err := strconv.ParseFloat(string(token), 64); err == nil {
			cell = sheet.Figure(value)
		}
	case string:
		cell = inOneCell.Replace(token)
	}
	if l.values[place] == nil {
		l.order = append(l.order, place)
	}
	l.values[place] = append(l.values[place], cell)
	return err
}
