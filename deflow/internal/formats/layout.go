package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func errLayout(why string) error {
	return fmt.Errorf("cannot tell whether a row is a job or a machine (%s): give --layout jobs or --layout machines; "+
		"in Go, pass deflow.RowPerJob or deflow.RowPerMachine", why)
}

// numbersOf returns the numbers in a series of names such as M1, M10, M2, or nil for other names.
func numbersOf(names []string) []int {
	numbers := make([]int, len(names))
	for i, name := range names {
		number, err := strconv.Atoi(name[len(strings.TrimRight(name, digits)):])
		if err != nil || !areSiblings(name, names[0]) {
			return nil
		}
		numbers[i] = number
	}
	return numbers
}

// through spells out a route, since nothing but its order in the file gives it. M1, M2, M3 need no telling.
func through(route []string) string {
	if numbers := numbersOf(route); len(route) < 2 || numbers != nil && slices.IsSorted(numbers) {
		return ""
	}
	return ", through " + strings.Join(route, ", ")
}
