package studyfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// values are a TOML value, or the items of a list, as text. An inner list has its items joined by spaces.
type values []string

func (v *values) UnmarshalTOML(value any) error {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	if len(items) == 0 {
		return errors.New("the list is empty: give at least one value")
	}
	for _, item := range items {
		*v = append(*v, strings.Trim(fmt.Sprint(item), "[]"))
	}
	return nil
}

// The library's encoder has no inline tables, without which a study would take several screens.

func inlineTable(entries []string) string { return "{ " + strings.Join(entries, ", ") + " }" }

func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

// longList writes a list on one line if it is short, and else with an item to a line.
func longList(items []string) string {
	const widest = 80
	if line := list(items); len(line) <= widest {
		return line
	}
	return "[\n  " + strings.Join(items, ",\n  ") + ",\n]"
}

// scalar quotes a value unless it is a number or a truth value.
func scalar(value string) string {
	if _, err := strconv.ParseFloat(value, 64); err == nil || value == "true" || value == "false" {
		return value
	}
	return quoted(value)
}

func quoted(text string) string {
	var escaped strings.Builder
	for _, letter := range text {
		switch {
		case letter == '"' || letter == '\\':
			escaped.WriteString(`\` + string(letter))
		case unicode.IsControl(letter):
			fmt.Fprintf(&escaped, `\u%04X`, letter)
		default:
			escaped.WriteRune(letter)
		}
	}
	return `"` + escaped.String() + `"`
}
