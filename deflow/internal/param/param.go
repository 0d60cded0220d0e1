// Package param ties the name that a parameter has in tables and study files to a field of an algorithm.
package param

import (
	"encoding"
	"fmt"
	"strconv"
	"strings"
)

// A Field is a parameter's name, and the way to set it from text.
type Field struct {
	name string
	set  func(text string) error
}

// Fields are an algorithm's parameters. In a grid, the first changes slowest.
type Fields []Field

// Names lists the parameters.
func (fields Fields) Names() []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.name
	}
	return names
}

// Set gives the named parameter the value that the text spells.
func (fields Fields) Set(name, text string) error {
	for _, field := range fields {
		if field.name == name {
			return field.set(strings.TrimSpace(text))
		}
	}
	return fmt.Errorf("there is no parameter %q: choose from %s", name, strings.Join(fields.Names(), ", "))
}

// Int is a whole number.
func Int(name string, value *int) Field {
	return parsed(name, value, strconv.Atoi, "not a whole number")
}

// Float is a real number.
func Float(name string, value *float64) Field {
	parse := func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
	return parsed(name, value, parse, "not a number such as 0.5")
}

// Bool is true or false.
func Bool(name string, value *bool) Field {
	return parsed(name, value, strconv.ParseBool, "neither true nor false")
}

// Choice is one of several named values.
func Choice(name string, value encoding.TextUnmarshaler) Field {
	return Field{name, func(text string) error { return value.UnmarshalText([]byte(text)) }}
}

func parsed[T int | float64 | bool](name string, value *T, parse func(string) (T, error), complaint string) Field {
	return Field{name, func(text string) error {
		read, err := parse(text)
		if err != nil {
			return fmt.Errorf("%q is %s", text, complaint)
		}
		*value = read
		return nil
	}}
}
