package live

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/solver"
)

// mostStops is far more than a slider has pixels.
const mostStops = 10_000

// A Slider sets a variable to one of several values, its stops, or is the reason why it cannot.
type Slider struct {
	label string
	texts []string // of the stops
	place func() int
	set   func(place int)
	err   error
}

// A Number is a type that a slider can step through.
type Number interface {
	~int | ~int64 | ~uint64 | ~float64
}

// Between returns a slider from low to high in steps. The variable's own value is a stop too.
func Between[T Number](label string, variable *T, low, high, step T) Slider {
	steps := math.Floor((float64(high)-float64(low))/float64(step) + 1e-9) // 0.9/0.1 falls just short of 9
	rising := step > 0 && low < high                                       // false for NaN
	switch {
	case variable == nil:
		return Among(label, variable)
	case !rising:
		return refused(label, "goes from %v to %v in steps of %v: give the low end first, and a step above 0",
			low, high, step)
	case !(steps < mostStops):
		return refused(label, "has over %d stops: give a larger step", mostStops)
	case *variable < low || *variable > high || math.IsNaN(float64(*variable)):
		return refused(label, "starts at %s: set its variable to a value from %s to %s first",
			stopText(*variable), stopText(low), stopText(high))
	}
	stops := []T{*variable}
	for i := range int(steps) + 1 {
		stops = append(stops, min(tidy(low+T(i)*step, step), high))
	}
	slices.Sort(stops)
	return Among(label, variable, slices.Compact(stops)...)
}

// tidy turns 0.30000000000000004 into 0.3, so that a stop is the same setting, with the same runs, as one typed in.
func tidy[T Number](value, step T) T {
	if whole := T(1)/2 == 0; whole {
		return value
	}
	places := max(0, 9-int(math.Floor(math.Log10(float64(step)))))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(value), 'f', places, 64), 64)
	if rounded == 0 {
		return 0 // and not -0
	}
	return T(rounded)
}

// Among returns a slider that stops at the given values.
func Among[T comparable](label string, variable *T, stops ...T) Slider {
	switch {
	case variable == nil:
		return refused(label, "has no variable: pass a pointer, such as &setting.F")
	case len(stops) == 0 || len(stops) > mostStops+1:
		return refused(label, "has %d values: give 1 to %d", len(stops), mostStops)
	}
	return Slider{
		label: label,
		texts: frame.Map(stops, stopText),
		place: func() int { return placeOf(*variable, stops) },
		set:   func(place int) { *variable = stops[place] },
	}
}

// placeOf returns the first stop that is the value, or -1. Comparing an interface that holds a func or a slice, as a
// custom algorithm does, would panic, so such a value is found by its text.
func placeOf[T comparable](value T, stops []T) int {
	if reflect.ValueOf(&value).Elem().Comparable() {
		return slices.Index(stops, value)
	}
	return slices.Index(frame.Map(stops, stopText), stopText(value))
}

func stopText[T comparable](stop T) string {
	switch stop := any(stop).(type) {
	case de.Strategy:
		return fmt.Sprintf("%d %v", int(stop), stop)
	case solver.Algorithm:
		return stop.Describe().String()
	}
	return fmt.Sprint(stop)
}

func refused(label, format string, args ...any) Slider {
	return Slider{err: fmt.Errorf("the slider %q %s", label, fmt.Sprintf(format, args...))}
}

// startingPlaces returns the stop at which each slider's variable stands, or why the sliders cannot be used.
func startingPlaces(sliders []Slider) ([]int, error) {
	if len(sliders) == 0 {
		return nil, errors.New("there are no sliders: give one or more, from Slide or SlideAmong")
	}
	var places []int
	for i, s := range sliders {
		switch {
		case s.err != nil:
			return nil, s.err
		case strings.TrimSpace(s.label) == "":
			return nil, fmt.Errorf("slider %d has no label: make it with Slide or SlideAmong, and name it", i+1)
		case s.place() < 0:
			return nil, fmt.Errorf("the slider %q starts at none of its values: set its variable to one, such as %s",
				s.label, s.texts[0])
		}
		places = append(places, s.place())
	}
	return places, nil
}
