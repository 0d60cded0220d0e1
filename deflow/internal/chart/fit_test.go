package chart

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

// A proof is a canvas that notes where each text lands.
type proof struct {
	recorder.Canvas
	frames []frameOfReference // one for each depth of Push
	texts  []inked
}

type frameOfReference struct {
	origin vg.Point
	angle  float64
}

func (f frameOfReference) place(p vg.Point) vg.Point {
	sin, cos := vg.Length(math.Sin(f.angle)), vg.Length(math.Cos(f.angle))
	return f.origin.Add(vg.Point{X: p.X*cos - p.Y*sin, Y: p.X*sin + p.Y*cos})
}

type inked struct {
	text    string
	size    vg.Length
	corners [4]vg.Point
}

func (p *proof) top() *frameOfReference { return &p.frames[len(p.frames)-1] }
func (p *proof) Push()                  { p.frames = append(p.frames, *p.top()) }
func (p *proof) Pop()                   { p.frames = p.frames[:len(p.frames)-1] }
func (p *proof) Rotate(angle float64)   { p.top().angle += angle }
func (p *proof) Translate(by vg.Point)  { p.top().origin = p.top().place(by) }

func (p *proof) FillString(face font.Face, at vg.Point, line string) {
	if strings.TrimSpace(line) == "" {
		return
	}
	// Liberation Sans reaches 0.73 of its size above the baseline, and 0.21 below.
	width, above, below := room(face, line), 0.73*face.Font.Size, -0.21*face.Font.Size
	ink := inked{text: line, size: face.Font.Size}
	for i, corner := range []vg.Point{{Y: below}, {X: width, Y: below}, {X: width, Y: above}, {Y: above}} {
		ink.corners[i] = p.top().place(at.Add(corner))
	}
	p.texts = append(p.texts, ink)
}

// clears reports whether one side of a text has all of another text beyond it.
func (a inked) clears(b inked) bool {
	for i, from := range a.corners {
		side := a.corners[(i+1)%4].Sub(from)
		inside := func(p vg.Point) bool { return side.X*(p.Y-from.Y)-side.Y*(p.X-from.X) > 1e-6 }
		if !slices.ContainsFunc(b.corners[:], inside) {
			return true
		}
	}
	return false
}

func proofOf(figure Figure) (layout, []inked) {
	l, canvas := figure.layout(), &proof{frames: []frameOfReference{{}}}
	l.draw(canvas)
	return l, canvas.texts
}

// misprints lists the texts that leave the page or touch another.
func misprints(figure Figure) (faults []string) {
	l, texts := proofOf(figure)
	outside := func(p vg.Point) bool { return p.X < 0 || p.Y < 0 || p.X > l.width || p.Y > l.height }
	for i, a := range texts {
		if slices.ContainsFunc(a.corners[:], outside) {
			faults = append(faults, fmt.Sprintf("%q is clipped", a.text))
		}
		for _, b := range texts[:i] {
			if !a.clears(b) && !b.clears(a) {
				faults = append(faults, fmt.Sprintf("%q overlaps %q", a.text, b.text))
			}
		}
	}
	return faults
}

// wordyGallery has every kind of panel under long names, titles and labels.
func wordyGallery() map[string]Figure {
	long := Axis{Label: "% above the best known or found, stretched axis, in the long run"}
	logged, clock := Axis{Label: long.Label, Log: true}, Axis{Label: "makespan", Clock: true}
	names := numbered("de strategy=rand-to-best/1/bin f=0.5 cr=0.9 np=%d", 6)
	lines, samples := sampleLines(3, len(names)), make([]Samples, 3)
	var dots []Dot
	grid := Grid{X: long, Y: long, Columns: names, Rows: names, Label: long.Label}
	for i, group := range sampleGroups(names, len(names)) {
		lines[i%3].Name, samples[i%3].Name = names[i%3], names[i%3]
		samples[i%3].Values = slices.Repeat([][]float64{group.Values}, len(names))
		grid.Values, dots = append(grid.Values, group.Values), append(dots, Dot{group.Name, names[i%2], 5, 4, 9})
	}
	scatter, _ := Points(clock, long, lines, 1)
	square := []XY{{0, 0}, {1e6, 0}, {1e6, 1}, {0, 1}}
	figures := map[string]Figure{}
	for name, panel := range map[string]Panel{
		"boxes":     ColouredBoxes(long, long, names, samples, 1),
		"upright":   Boxes(long, clock, sampleGroups(numbered("0.%d", 10), 9)),
		"bars":      Bars(long, long, names, lines),
		"histogram": Histogram(long, long, []float64{1e6, 2e6, 3e6, 4e6, 5e6, 6e6, 7e6}, lines),
		"scatter":   scatter,
		"curves":    Curves(logged, long, sampleLines(3, 2000)),
		"levels":    Levels(long, long, names, lines),
		"dots":      Dots(long, dots),
		"heat":      Heat(grid),
		"ranks":     CriticalDifference(names, []float64{1.4, 2.1, 3, 4.9, 4, 5.5}, 1.7),
		"contours": Contours(Relief{X: long, Y: long, Label: long.Label, Measured: square,
			Levels: []float64{1000, 1010, 1020}, Outlines: [][][]XY{{square}, nil}}),
	} {
		if name != "ranks" {
			panel = panel.Titled(names[0])
		}
		figures["wordy "+name] = New(strings.Repeat("W", 60), long.Label, panel)
	}
	return figures
}

func TestNoTextIsClippedOrOverlapsAtAnyWidth(t *testing.T) {
	const column = 8.5 * vg.Centimeter
	sizes := [][3]vg.Length{{}, {0, 0, 14}, {column, 0, 8}, {column, 0, 0}, {column, 0, 6}, {column, column, 8}}
	figures := wordyGallery()
	maps.Copy(figures, gallery())
	for name, figure := range figures {
		for _, size := range sizes {
			figure.Width, figure.Height, figure.FontSize = size[0], size[1], size[2]
			if faults := misprints(figure); len(faults) > 0 {
				t.Errorf("%s at %.0f: %s", name, size, strings.Join(faults, "; "))
			}
		}
		if *galleryFolder != "" {
			figure.Height = 0
			file, err := figure.PNG()
			path := filepath.Join(*galleryFolder, "column "+name+".png")
			if err := errors.Join(err, os.WriteFile(path, file.Data, 0o600)); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestTheProofSeesFaults(t *testing.T) {
	p := plot.New()
	p.Title.Text = strings.Repeat("too long ", 30)
	p.NominalX(numbered("a long name %d", 30)...)
	p.X.Min, p.X.Max = 0, 29
	faults := strings.Join(misprints(Adopt([]*plot.Plot{p})), "; ")
	if !strings.Contains(faults, "is clipped") || !strings.Contains(faults, "overlaps") {
		t.Errorf("got %q", faults)
	}
}

func TestFontSizeIsTheSizeOfLabelsOnPaper(t *testing.T) {
	own := plot.New()
	own.X.Min, own.X.Max = 0, 10
	for _, figure := range []Figure{New("", "", Lines(Axis{}, Axis{}, sampleLines(1, 11))), Adopt([]*plot.Plot{own})} {
		figure.Width, figure.FontSize = 240, 8
		l, texts := proofOf(figure)
		tick := slices.IndexFunc(texts, func(ink inked) bool { return ink.text == "10" })
		if l.width != 240 || tick < 0 || math.Abs(texts[tick].size.Points()-8) > 1e-9 {
			t.Errorf("%v wide, with %+v", l.width, texts)
		}
	}
}

func TestLongNamesAreFoldedWholeInAColumn(t *testing.T) {
	figure := wordyGallery()["wordy dots"]
	figure.Width, figure.FontSize = 8.5*vg.Centimeter, 8
	_, texts := proofOf(figure)
	var all string
	for _, ink := range texts {
		all += ink.text + " "
	}
	if want := "de strategy=rand-to-best/1/bin f=0.5 cr=0.9 np=6"; !strings.Contains(all, want) {
		t.Errorf("%q lacks %q", all, want)
	}
}
