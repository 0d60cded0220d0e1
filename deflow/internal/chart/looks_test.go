package chart

import (
	"bytes"
	"compress/zlib"
	"image/color"
	"io"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

func TestAJobKeepsItsColourAndNumberInAnyOrder(t *testing.T) {
	for _, jobs := range []int{3, 11, 30, 100, mostOwnTones} {
		table := sampleTimetable(numbered("order %d", jobs), []string{"M1"})
		reversed := table
		reversed.Jobs, reversed.Indexes = slices.Clone(table.Jobs), slices.Clone(table.Indexes)
		slices.Reverse(reversed.Jobs)
		slices.Reverse(reversed.Indexes)
		a, b, tones := newGantt(table, false), newGantt(reversed, false), map[color.NRGBA]bool{}
		for position := range jobs {
			there := jobs - 1 - position
			if a.tone(position) != b.tone(there) || !slices.Equal(a.labels(position), b.labels(there)) {
				t.Fatalf("of %d jobs, %v changes its look", jobs, a.labels(position))
			}
			tones[a.tone(position)] = true
		}
		if len(tones) != min(jobs, 30) {
			t.Errorf("%d jobs have %d colours", jobs, len(tones))
		}
	}
}

func TestAStretchedAxisKeepsEverythingInView(t *testing.T) {
	panel := func() Panel { return Lines(Axis{}, Axis{}, []Line{{X: []float64{1, 2}, Y: []float64{2000, 1000}}}) }
	if panel().StretchBelow(1500, 1000) {
		t.Error("half of an axis was stretched")
	}
	p := panel()
	if !p.StretchBelow(1050, 1000) {
		t.Fatal("a twentieth of an axis was not stretched")
	}
	y := p.plot.Y
	if y.Norm(1000) <= 0 || y.Norm(2000) >= 1 || math.Abs(y.Norm(1050)-0.42) > 0.03 {
		t.Errorf("1000, 1050 and 2000 are at %.2f, %.2f and %.2f", y.Norm(1000), y.Norm(1050), y.Norm(2000))
	}
	ticks := y.Tick.Marker.Ticks(y.Min, y.Max)
	for i := 1; i < len(ticks); i++ {
		if gap := y.Norm(ticks[i].Value) - y.Norm(ticks[i-1].Value); gap < 0.08 || gap > 0.25 {
			t.Errorf("the ticks %v and %v are %.2f of the axis apart", ticks[i-1], ticks[i], gap)
		}
	}
	if len(ticks) < 5 {
		t.Errorf("the ticks are %v", ticks)
	}
}

// The text's last letter must end where the font's own metrics put it, at any resolution.
func TestRasterTextIsKernedForItsSize(t *testing.T) {
	const text = "A box A line AVAVAV Tol"
	style := labelStyle()
	face := style.Handler.Cache().Lookup(style.Font, style.Font.Size)
	for _, dpi := range []int{96, 200, 600} {
		canvas := vgimg.NewWith(vgimg.UseWH(200, 20), vgimg.UseDPI(dpi))
		kerned{canvas}.FillString(face, vg.Point{Y: 5}, text)
		picture, right := canvas.Image(), 0
		for x := range picture.Bounds().Dx() {
			for y := range picture.Bounds().Dy() {
				if red, _, _, _ := picture.At(x, y).RGBA(); red < 0xc000 {
					right = x + 1
				}
			}
		}
		if got, want := float64(right)*72/float64(dpi), face.Width(text).Points(); math.Abs(got-want) > 1.5 {
			t.Errorf("at %d dpi the text is %.1f points wide, want %.1f", dpi, got, want)
		}
	}
}

func TestPDFDrawsNoLineOfNoWidth(t *testing.T) {
	canvas := newPDF(100, 100)
	canvas.SetLineWidth(0)
	canvas.Push()
	canvas.SetLineWidth(1)
	canvas.Stroke(box(1, 1, 2, 2))
	canvas.Pop()
	canvas.Stroke(box(3, 3, 4, 4))
	file, err := canvas.bytes()
	if err != nil {
		t.Fatal(err)
	}
	_, packed, _ := bytes.Cut(file, []byte("stream\n"))
	reader, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	page, _ := io.ReadAll(reader)
	if !bytes.Contains(page, []byte("1.00 1.00 m")) || bytes.Contains(page, []byte("3.00 3.00 m")) {
		t.Errorf("the page is %s", page)
	}
}
