// Package words helps to write messages.
package words

import (
	"fmt"
	"strings"
)

// Count writes a number with its noun, as in "1 run" or "50 runs".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Or lists alternatives, as in "a, b or c".
func Or(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " or " + items[last]
}
