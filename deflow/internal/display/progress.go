package display

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// A Progress reports long work with the time left: as one output that updates itself in a notebook, as one
// line on a terminal's standard error, and as a few lines in a log. Work that ends at once shows nothing.
//
// Its methods may be called from several goroutines, and on nil.
type Progress struct {
	mutex  sync.Mutex
	screen screen
	now    func() time.Time

	label, note           string
	total, done, baseline float64
	started, drawn        time.Time
	updated, shown, ended bool
}

// A screen is a place to report to.
type screen struct {
	pause time.Duration // before the first report, and between reports
	grows bool          // reports pile up, so they thin out as time passes
	draw  func(report)
}

// A report is the state of the work at one moment.
type report struct {
	label, detail string
	fraction      float64
	last          bool
}

// NewProgress starts the clock on work of size total, in any unit.
func NewProgress(label string, total float64) *Progress {
	return &Progress{screen: chooseScreen(), now: time.Now, label: label, total: total, started: time.Now()}
}

// Update says how much is done in all, with a note such as "120 of 7000 runs".
// What the first call reports counts as done beforehand, and does not enter the pace.
func (p *Progress) Update(done float64, note string) {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.ended {
		return
	}
	now := p.now()
	if !p.updated && now.Sub(p.started) < p.screen.pause {
		p.baseline = done
	}
	if !p.shown {
		p.drawn = p.started
	}
	p.updated, p.done, p.note = true, done, note
	pause := p.screen.pause
	if p.screen.grows {
		pause = max(pause, p.drawn.Sub(p.started)/2)
	}
	if now.Sub(p.drawn) < pause || p.fraction() == 1 {
		return
	}
	timing := "estimating the time left"
	if progress := done - p.baseline; progress > 0 {
		timing = "about " + duration(now.Sub(p.started).Seconds()*max(p.total-done, 0)/progress) + " left"
	}
	p.shown, p.drawn = true, now
	p.draw(timing, false)
}

// Close ends the report with the time taken, or with where the work stopped.
func (p *Progress) Close() {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.shown && !p.ended {
		outcome := "stopped after "
		if p.fraction() == 1 {
			outcome = "done in "
		}
		p.draw(outcome+duration(p.now().Sub(p.started).Seconds()), true)
	}
	p.ended = true
}

func (p *Progress) fraction() float64 {
	fraction := p.done / p.total
	switch {
	case fraction > 1-1e-9: // a sum of costs may miss its total by rounding
		return 1
	case fraction > 0:
		return fraction
	}
	return 0
}

func (p *Progress) draw(timing string, last bool) {
	detail := fmt.Sprintf("%d%%", int(100*p.fraction()))
	if p.note != "" {
		detail += ", " + p.note
	}
	p.screen.draw(report{oneLine(p.label), oneLine(detail + ", " + timing), p.fraction(), last})
}

func duration(seconds float64) string {
	switch whole := int64(min(seconds, 1e12) + 0.5); {
	case whole < 60:
		return fmt.Sprintf("%d s", max(whole, 1))
	case whole < 3600:
		return fmt.Sprintf("%d min %d s", whole/60, whole%60)
	default:
		return fmt.Sprintf("%d h %d min", whole/3600, whole/60%60)
	}
}

func chooseScreen() screen {
	if Collecting() {
		return screen{draw: func(report) {}}
	}
	if InNotebook() {
		spot := NewSpot()
		return screen{pause: 500 * time.Millisecond, draw: func(r report) { spot.Show(r.bundle()) }}
	}
	if descriptor := int(os.Stderr.Fd()); term.IsTerminal(descriptor) && os.Getenv("TERM") != "dumb" {
		return screen{pause: 250 * time.Millisecond, draw: func(r report) {
			width, _, err := term.GetSize(descriptor)
			if err != nil || width < 2 {
				width = 80
			}
			fmt.Fprint(os.Stderr, r.terminalLine(width))
		}}
	}
	printLine := func(r report) { fmt.Fprintln(os.Stderr, r.bundle().Text) }
	return screen{pause: 10 * time.Second, grows: true, draw: printLine}
}

func (r report) bundle() Bundle {
	return Bundle{
		Text: r.label + ": " + r.detail,
		HTML: fmt.Sprintf(`<div class="deflow-progress">%s `+
			`<span style="display:inline-block;width:14em;height:0.6em;margin:0 0.6em;`+
			`background-color:rgba(128,128,128,0.25)"><span style="display:block;width:%.1f%%;height:100%%;`+
			`background-color:rgb(0,134,200)"></span></span> %s</div>`,
			escape(r.label), 100*r.fraction, escape(r.detail)),
	}
}

// terminalLine overwrites the line before it, and stays short of the width, since a wrapped line cannot be overwritten.
func (r report) terminalLine(width int) string {
	const cells = 16
	filled := int(cells * r.fraction)
	line := fmt.Sprintf("%s %s%s %s", r.label, strings.Repeat("█", filled), strings.Repeat("░", cells-filled), r.detail)
	if len([]rune(line)) >= width {
		line = r.label + ": " + r.detail
	}
	line = fmt.Sprintf("\r%-*.*s", width-1, width-1, line)
	if r.last {
		line += "\n"
	}
	return line
}
