package display

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/go-gota/gota/dataframe"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/deflow/deflow/deflow/internal/frame"
)

func TestUsersTextStaysText(t *testing.T) {
	const name = "<script>**a** `b` & \x1b[2J"
	for kind, bundle := range map[string]Bundle{
		"prose":    Prose("job %s", name),
		"notice":   Notice(name),
		"error":    Error(errors.New(name)),
		"cell":     Table(dataframe.New(frame.Strings("job", []string{name}))),
		"heading":  Table(dataframe.New(frame.Ints(name, []int{1}))),
		"progress": report{label: oneLine(name)}.bundle(),
	} {
		if !strings.Contains(bundle.HTML, "&lt;script&gt;**a** `b` &amp;") || !strings.Contains(bundle.Text, "<script>**a** `b` &") {
			t.Errorf("%s: %+v", kind, bundle)
		}
		if strings.Contains(bundle.Text+bundle.HTML, "\x1b") {
			t.Errorf("%s passes an escape sequence on: %q", kind, bundle.Text)
		}
	}
}

func TestProseTakesEmphasisFromItsFormat(t *testing.T) {
	bundle := Prose("best: **%d** by `%s`\n\n100%%", 135, "sort")
	if want := "best: 135 by sort\n\n100%"; bundle.Text != want {
		t.Errorf("text %q, want %q", bundle.Text, want)
	}
	if want := "best: <strong>135</strong> by <code>sort</code></p>"; !strings.Contains(bundle.HTML, want) {
		t.Errorf("HTML %q lacks %q", bundle.HTML, want)
	}
}

func TestAFramesErrorCarriesTheErrorClass(t *testing.T) {
	if bundle := Table(frame.Failed(errors.New("no column"))); !strings.Contains(bundle.HTML, `class="deflow-error"`) || bundle.Text != "Error: no column" {
		t.Errorf("%+v", bundle)
	}
	if strings.Contains(Notice("mind").HTML, "deflow-error") {
		t.Error("a notice would fail a headless run")
	}
}

func TestAPictureOffersNoHTMLThatWouldHideIt(t *testing.T) {
	forms := Bundle{Text: "plot", SVG: "<svg/>", PNG: []byte("abc")}.forms()
	if len(forms) != 3 || forms[protocol.MIMEImageSVG] != "<svg/>" || forms[protocol.MIMEImagePNG] != "YWJj" {
		t.Errorf("%v", forms)
	}
}

func TestTableAlignsNumbersRightAndTextLeft(t *testing.T) {
	got := Table(dataframe.New(
		frame.Strings("job", []string{"Pão", "007"}), frame.Ints("n", []int{5, 120}), frame.Floats("mean", []float64{135.25, math.NaN()}))).Text
	if want := "job    n    mean\nPão    5  135.25\n007  120"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestALongTableShowsItsEndsAndItsSize(t *testing.T) {
	numbers := make([]int, 1000)
	for i := range numbers {
		numbers[i] = i + 1
	}
	got := strings.Join(strings.Fields(Table(dataframe.New(frame.Ints("n", numbers))).Text), " ")
	if want := "n 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 … 996 997 998 999 1000 1000 rows × 1 columns"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestEmptyTablesSaySo(t *testing.T) {
	if got := Table(dataframe.DataFrame{}).Text; got != "The table is empty." {
		t.Errorf("got %q", got)
	}
	if got := Table(dataframe.New(frame.Ints("n", []int{}))).Text; !strings.Contains(got, "0 rows") {
		t.Errorf("got %q", got)
	}
}

// clocked returns a Progress whose reports are kept, and a function that moves its clock and updates it.
func clocked(s screen, total float64) (p *Progress, reports *[]string, at func(seconds, done float64)) {
	var now time.Time
	reports = new([]string)
	s.draw = func(r report) { *reports = append(*reports, r.detail) }
	p = &Progress{screen: s, now: func() time.Time { return now }, total: total}
	return p, reports, func(seconds, done float64) {
		now = time.Time{}.Add(time.Duration(seconds * float64(time.Second)))
		p.Update(done, "")
	}
}

func TestProgressIsQuietWhenTheWorkIsInstant(t *testing.T) {
	p, reports, at := clocked(screen{pause: time.Second}, 10)
	at(0, 0)
	at(0.5, 9)
	at(1.5, 10)
	if p.Close(); len(*reports) > 0 {
		t.Errorf("reported %q", *reports)
	}
}

func TestTimeLeftLeavesStoredWorkOutOfThePace(t *testing.T) {
	p, reports, at := clocked(screen{pause: time.Second}, 100)
	at(0, 50)
	at(20, 60)
	at(100, 100)
	p.Close()
	p.Close()
	if got, want := fmt.Sprintf("%q", *reports), `["60%, about 1 min 20 s left" "100%, done in 1 min 40 s"]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestUnfinishedWorkIsNotCalledDone(t *testing.T) {
	p, reports, at := clocked(screen{pause: time.Second}, 100)
	at(0, 0)
	at(5, 25)
	if p.Close(); (*reports)[len(*reports)-1] != "25%, stopped after 5 s" {
		t.Errorf("reported %q", *reports)
	}
}

func TestADayOfWorkPutsFewLinesInALog(t *testing.T) {
	const day = 86400
	_, reports, at := clocked(screen{pause: 10 * time.Second, grows: true}, day)
	for second := range day {
		at(float64(second), float64(second))
	}
	if count := len(*reports); count < 10 || count > 30 {
		t.Errorf("%d lines", count)
	}
}

func TestATerminalLineNeverWraps(t *testing.T) {
	for _, width := range []int{2, 20, 60, 200} {
		line := report{label: "Running", detail: "40%, 2800 of 7000 runs, about 2 min 15 s left", fraction: 0.4}.terminalLine(width)
		if got := len([]rune(strings.TrimPrefix(line, "\r"))); got != width-1 {
			t.Errorf("%d characters at width %d", got, width)
		}
	}
}
