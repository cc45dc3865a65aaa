package specs

import (
	"fmt"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/zogrid/zogrid/experiment/internal/formats"
)

// TOML returns the experiment as a file. Paths are written as they are, so they
// will start from that file's folder.
func (s Spec) TOML() ([]byte, error) {
	if err := Check(s); err != nil {
		return nil, err
	}
	format, frame := formats.Format, fileFrame{Methods: s.Methods}
	if len(s.Profiles) == 0 {
		frame.Profile = s.Profile.Name
	}
	var lines []byte
	for _, o := range Options() {
		if values := o.Values(s); values != nil {
			line, err := o.fileLine(values)
			if err != nil {
				return nil, err
			}
			format, lines = max(format, o.format), append(lines, line...)
		}
	}
	rest, err := toml.Marshal(frame)
	if frame.Profile == "" {
		lines = append(lines, '\n')
	}
	return fmt.Appendf(nil, "format = %d\n%s%s", format, lines, rest), err
}

func (o Option) fileLine(values []string) ([]byte, error) {
	switch {
	case o.field.form == quoted && o.TakesList():
		return toml.Marshal(map[string][]string{o.Key(): values})
	case o.field.form == quoted:
		return toml.Marshal(map[string]string{o.Key(): values[0]})
	case o.field.form == inSeconds:
		for i, text := range values {
			wait, _ := time.ParseDuration(text)
			values[i] = fmt.Sprint(wait.Seconds())
		}
	}
	if o.TakesList() {
		return fmt.Appendf(nil, "%s = [%s]\n", o.Key(), strings.Join(values, ", ")), nil
	}
	return fmt.Appendf(nil, "%s = %s\n", o.Key(), values[0]), nil
}
