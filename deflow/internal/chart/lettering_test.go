package chart

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

func withoutSystemFonts(t *testing.T) {
	t.Helper()
	before := systemFonts
	systemFonts = func() []*systemFont { return nil }
	t.Cleanup(func() { systemFonts = before })
}

func labelFace() font.Face { return font.DefaultCache.Lookup(labelStyle().Font, 10) }

func TestWordsThatCannotBeDrawnBecomeNumbers(t *testing.T) {
	withoutSystemFonts(t)
	for _, c := range []struct{ line, want, names string }{
		{"Đơn số 5, Łódź, Ζύμη, Печь ≤ 2", "Đơn số 5, Łódź, Ζύμη, Печь ≤ 2", ""},
		{"so\u0302\u0301 \u200e5", "số 5", ""},
		{"3: 订单A-1 (2.50)", "3: [1] (2.50)", "订单A-1"},
		{"温度=高, 压力=高", "[1]=[2], [3]=[2]", "温度|高|压力"},
		{"طلب رقم 5", "[1] 5", "طلب رقم"},
		{"1–9: שלום … काटना", "1–9: [1] … [2]", "שלום|काटना"}, // the font has Hebrew letters, but they would be reversed
		{"می\u200cرود", "[1]", "می\u200cرود"},
		{"🚀", "[1]", "🚀"},
	} {
		var letters lettering
		texts, _, _ := letters.set(labelFace(), c.line)
		var got strings.Builder
		for _, part := range texts {
			got.WriteString(part.text)
		}
		if got.String() != c.want || strings.Join(letters.numbered, "|") != c.names {
			t.Errorf("%q gives %q with %q, want %q with %q", c.line, got.String(), letters.numbered, c.want, c.names)
		}
	}
}

func TestEveryKindOfPictureNumbersItsNamesButNotInSVG(t *testing.T) {
	withoutSystemFonts(t)
	names := []string{"大门", "طلب"}
	holdsBoth := func(text string) bool { return strings.Contains(text, names[0]) && strings.Contains(text, names[1]) }
	changed := New("", "", Lines(Axis{}, Axis{}, sampleLines(1, 5)))
	changed.Plots()[0].X.Label.Text, changed.Plots()[0].Title.Text = names[0], names[1]
	for kind, figure := range map[string]Figure{
		"titles":  New(names[0], names[1], Lines(Axis{}, Axis{}, sampleLines(1, 5))),
		"boxes":   New("", "", Boxes(Axis{}, Axis{}, sampleGroups(names, 5))),
		"ranks":   New("", "", CriticalDifference(names, []float64{1, 2}, 0.5)),
		"gantt":   ganttFigure(names[:1], names[1:]),
		"changed": changed,
	} {
		for _, encode := range []func() (File, error){figure.Preview, figure.PDF} {
			file, err := encode()
			if err != nil || !holdsBoth(file.Warning) {
				t.Errorf("%s: warning %q, error %v", kind, file.Warning, err)
			}
		}
		if texts := strings.Join(svgTexts(t, figure), " "); !holdsBoth(texts) {
			t.Errorf("%s: the SVG says %q", kind, texts)
		}
	}
}

func TestANumberIsAlignedByItsOwnWidth(t *testing.T) {
	var page recorder.Canvas
	aligned{&lettering{Canvas: &page}, -1}.FillString(labelFace(), vg.Point{X: 100}, "آلة التقطيع الكبيرة")
	i := slices.IndexFunc(page.Actions, func(action recorder.Action) bool {
		text, ok := action.(*recorder.FillString)
		// The brackets are 0.278 em wide each, and the digit 0.556.
		return ok && text.String == "[1]" && math.Abs(float64(100-11.12-text.Point.X)) < 0.02
	})
	if i < 0 {
		t.Errorf("[1] does not end at 100: %v", page.Actions)
	}
}

func TestFontsAreFoundAndDamagedOnesPassedOver(t *testing.T) {
	var file bytes.Buffer
	if _, err := labelFace().Face.WriteSourceTo(nil, &file); err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for name, data := range map[string][]byte{
		"msyh.ttc": file.Bytes(), "other.ttf": file.Bytes(), "malgun.ttf": file.Bytes()[:99], "YuGothR.ttc": nil,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	fonts := findFonts([]string{filepath.Join(folder, "missing"), folder})
	if len(fonts) != 1 {
		t.Fatalf("found %d fonts", len(fonts))
	}
	// Like Arial's, this H is 0.722 em wide, and it stands on the baseline.
	path, advance := fonts[0].outline('H', 10, 100)
	outside := func(c vg.PathComp) bool { return c.Pos.X < 100 || c.Pos.X > 107.22 || c.Pos.Y < 0 || c.Pos.Y > 7.2 }
	if len(path) < 12 || slices.ContainsFunc(path, outside) || math.Abs(float64(advance-7.22)) > 0.01 {
		t.Errorf("H is %v wide, with the outline %v", advance, path)
	}
	if _, advance := fonts[0].outline('门', 10, 0); advance != 0 {
		t.Errorf("a missing letter is %v wide", advance)
	}
}

func TestASystemFontDrawsChineseButNeverArabic(t *testing.T) {
	if systemFontFor('门') == nil {
		t.Skip("no Chinese font is installed")
	}
	var letters lettering
	if _, outlines, width := letters.set(labelFace(), "大门"); len(outlines) == 0 || width != 20 {
		t.Errorf("two letters of 10 points are %v wide, in %d strokes", width, len(outlines))
	}
	if letters.set(labelFace(), "大门, طلب"); !slices.Equal(letters.numbered, []string{"طلب"}) {
		t.Errorf("numbered %q", letters.numbered)
	}
}
