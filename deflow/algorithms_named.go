package deflow

import (
	"encoding"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/solver"
)

func builtIn(name string) (Algorithm, error) {
	var names []string
	for _, algorithm := range []Algorithm{DE{F: 0.2, Cr: 0.1}, JDE{}, JADE{}, LSHADE{}, NEH{}, Johnson{}, IG{}, Beam{}, Hybrid{}, Exact{}} {
		known := algorithm.Describe().Name
		if strings.EqualFold(known, name) {
			return algorithm, nil
		}
		names = append(names, known)
	}
	return nil, fmt.Errorf("there is no algorithm %q: choose from %s", name, strings.Join(names, ", "))
}

// NewAlgorithm returns a built-in algorithm by name, with its parameters spelt as in tables and study files:
//
//	NewAlgorithm("de", map[string]string{"strategy": "rand/1/bin", "f": "0.2", "cr": "0.1"})
//
// A parameter left out takes its default; for de, f is 0.2 and cr is 0.1, the paper's best pair by mean.
func NewAlgorithm(name string, params map[string]string) (Algorithm, error) {
	blank, err := builtIn(name)
	if err != nil {
		return nil, err
	}
	setting := reflect.New(reflect.TypeOf(blank)).Elem()
	setting.Set(reflect.ValueOf(blank))
	names := paramNames(blank)
	for _, param := range slices.Sorted(maps.Keys(params)) {
		at := slices.Index(names, param)
		switch {
		case len(names) == 0:
			return nil, fmt.Errorf("%s has no parameters: leave out %q", name, param)
		case at < 0:
			return nil, fmt.Errorf("%s has no parameter %q: choose from %s", name, param, strings.Join(names, ", "))
		}
		if err := setParam(setting.Field(at), strings.TrimSpace(params[param])); err != nil {
			return nil, fmt.Errorf("%s's %s: %w", name, param, err)
		}
	}
	algorithm, _ := reflect.TypeAssert[Algorithm](setting) // the type of blank
	return algorithm, nil
}

// paramNames returns a built-in algorithm's fields in snake case, in their order.
func paramNames(algorithm Algorithm) []string {
	var names []string
	for field := range reflect.TypeOf(algorithm).Fields() {
		var name strings.Builder
		for i, letter := range field.Name {
			if i > 0 && letter <= 'Z' && field.Name[i-1] >= 'a' {
				name.WriteByte('_')
			}
			name.WriteRune(letter)
		}
		names = append(names, strings.ToLower(name.String()))
	}
	return names
}

func setParam(field reflect.Value, text string) error {
	if named, ok := reflect.TypeAssert[encoding.TextUnmarshaler](field.Addr()); ok {
		return named.UnmarshalText([]byte(text))
	}
	switch field.Kind() {
	case reflect.Bool:
		value, err := strconv.ParseBool(text)
		if err != nil {
			return fmt.Errorf("%q is neither true nor false", text)
		}
		field.SetBool(value)
	case reflect.Float64:
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return fmt.Errorf("%q is not a number such as 0.5", text)
		}
		field.SetFloat(value)
	case reflect.String:
		field.SetString(text)
	default:
		value, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return fmt.Errorf("%q is not a whole number", text)
		}
		field.SetInt(value)
	}
	return nil
}

// rebuild returns the built-in algorithm that gives the described runs.
func rebuild(description solver.Description) (Algorithm, error) {
	if _, err := builtIn(description.Name); err != nil {
		return nil, fmt.Errorf("algorithm %q is your own code, which runs only in the program that defines it: use Study.Run there, with Study.Shard to spread it", description.Name)
	}
	params := map[string]string{}
	for _, param := range description.Params {
		params[param.Name] = param.Value
	}
	algorithm, err := NewAlgorithm(description.Name, params)
	if err != nil {
		return nil, err
	}
	if ours := algorithm.Describe(); ours.Revision != description.Revision || ours.String() != description.String() {
		return nil, fmt.Errorf("%q at revision %d is not what this deflow runs (%q at revision %d): use the version that made it",
			description, description.Revision, ours, ours.Revision)
	}
	return algorithm, nil
}
