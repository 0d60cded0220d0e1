package chart

import (
	"regexp"
	"strings"
	"testing"
)

func TestOnlyAFittedSVGPinsTheWidthsOfItsTexts(t *testing.T) {
	// In Arial's metrics an H is 0.722 of the font's size, and a space 0.278. Labels are 9.5 points.
	want := map[string]string{"HHHHHH": "41.2", " HHH   HHHH": "50.7", "HH": "", "注文注文注文": "", "&lt;text ": ""}
	rows := []string{"HHHHHH", " HHH   HHHH", "HH", "注文注文注文", "<text "}
	figure := New("", "", Heat(Grid{Columns: []string{"a"}, Rows: rows, Values: [][]float64{{1}, {2}, {3}, {4}, {5}}}))
	fitted, err := figure.FittedSVG()
	if err != nil {
		t.Fatal(err)
	}
	texts := regexp.MustCompile(`<text (?:textLength="([^"]*)")?[^>]*>([^<]*)`)
	for _, match := range texts.FindAllStringSubmatch(string(fitted), -1) {
		if width, listed := want[match[2]]; listed && match[1] == width {
			delete(want, match[2])
		}
	}
	if len(want) > 0 {
		t.Errorf("these texts lack their widths: %q, in\n%s", want, fitted)
	}
	if plain, err := figure.SVG(); err != nil || strings.Contains(string(plain), "textLength") {
		t.Errorf("a saved SVG must leave its texts free to be edited (%v)", err)
	}
}
