package chart

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Timetable says when each job is on each machine. Jobs are in processing order, and position indexes them.
type Timetable struct {
	Jobs, Machines []string
	Indexes        []int // of the jobs in their shop, which give them their colours and numbers
	Time           Axis
	Span           func(position, machine int) (start, end float64)
	Critical       func(position, machine int) bool // whether the operation is on the critical path; may be nil
}

const (
	mostNamedJobs = 60   // past this, the legend has no room for long names
	mostOwnTones  = 150  // jobs; past this, they are too thin to tell apart, and a colour is a block of places
	mostMachines  = 100  // past this, an even choice of machines is drawn
	mostBars      = 6000 // bars; past this, short idle times are pooled
)

// jobTones is Paul Tol's light scheme, which is colour-blind-safe and made to be written on, with a lilac to make ten.
var jobTones = [...]color.NRGBA{
	{119, 170, 221, 255}, {238, 136, 102, 255}, {238, 221, 136, 255}, {68, 187, 153, 255}, {255, 170, 187, 255},
	{153, 221, 255, 255}, {170, 170, 0, 255}, {190, 160, 225, 255}, {187, 204, 51, 255}, {204, 204, 204, 255},
}

// jobShades is how many shades of each tone there are for jobs: plain, dark and pale.
const jobShades = 3

// Gantts draws a panel for each timetable, with a row for each machine and a bar for each operation. The timetables
// hold the same jobs and machines, and share a time axis and a legend.
// It also returns what the reader must be told about the picture, for its caption.
func Gantts(tables ...Timetable) (panels []Panel, caption string) {
	var times span
	var charts []gantt
	for _, table := range tables {
		if len(table.Jobs) == 0 || len(table.Machines) == 0 || table.Span == nil {
			return slices.Repeat([]Panel{{err: errEmpty}}, len(tables)), ""
		}
		times.add(0)
		times.add(table.makespan())
		charts = append(charts, newGantt(table, len(tables) > 1))
	}
	for i, g := range charts {
		axis := g.Time
		if i < len(charts)-1 {
			axis.Label = ""
		}
		panels = append(panels, g.panel(axis, times))
	}
	panels[0].keys = charts[0].keys()
	caption = charts[0].caption()
	if slices.ContainsFunc(charts, func(g gantt) bool { return g.pool > 0 }) {
		caption += " Short idle times are drawn pooled."
	}
	return panels, strings.TrimSpace(caption)
}

func (t Timetable) makespan() float64 {
	_, end := t.Span(len(t.Jobs)-1, len(t.Machines)-1)
	return end
}

type gantt struct {
	Timetable
	block          int      // jobs to a colour
	numbered       bool     // names are too long for most bars, so the legend numbers them
	stacked        bool     // other orders of the jobs share the legend
	pool           float64  // idle time is drawn once this much has gathered
	names          []string // of the machines that are drawn
	rows, critical [][]bar
}

func newGantt(table Timetable, stacked bool) gantt {
	long := func(name string) bool { return utf8.RuneCountInString(name) > 3 }
	g := gantt{Timetable: table, block: 1, numbered: slices.ContainsFunc(table.Jobs, long), stacked: stacked}
	if jobs := len(table.Jobs); jobs > mostOwnTones {
		g.block = int(numbers{whole: true}.step(float64(jobs) / float64(len(jobTones))))
	}
	machines := make([]int, min(len(table.Machines), mostMachines))
	for row := range machines {
		machines[row] = row * (len(table.Machines) - 1) / max(len(machines)-1, 1)
		g.names = append(g.names, table.Machines[machines[row]])
		g.critical = append(g.critical, g.criticalSpans(machines[row]))
	}
	for g.lay(machines) > mostBars && g.block > 1 && g.pool < g.makespan() {
		g.pool = max(2*g.pool, g.makespan()/4000)
	}
	return g
}

func (g gantt) caption() (caption string) {
	switch {
	case g.block > 1 && g.stacked:
		caption = fmt.Sprintf("A colour is %d consecutive places in the order, whichever jobs hold them.", g.block)
	case g.block > 1:
		caption = fmt.Sprintf("A colour is %d consecutive jobs; "+
			"the legend gives their places, and the first and last of them.", g.block)
	case !g.stacked:
		caption = "The legend lists the jobs in processing order."
	}
	if g.block == 1 && g.numbered {
		caption += " A job's number is its place in the shop's list."
	}
	if g.block == 1 && len(g.Jobs) > jobShades*len(jobTones) {
		caption += fmt.Sprintf(" Colours repeat every %d jobs of the shop's list.", jobShades*len(jobTones))
	}
	if len(g.names) < len(g.Machines) {
		caption += fmt.Sprintf(" %d of the %d machines are drawn, evenly spaced.", len(g.names), len(g.Machines))
	}
	return caption
}

func (g gantt) panel(axis Axis, times span) Panel {
	panel := newPanel(axis, Axis{})
	axis.cover(&panel.plot.X, times, 0.01)
	panel.plot.X.Min = 0
	Axis{}.listDown(panel.plot, g.names)
	rows, tallest := vg.Length(len(g.names)), vg.Length(36)
	if g.stacked {
		tallest = 19
	}
	panel.width, panel.height = pageWidth, axisHeight+min(max(280/rows, 11), tallest)*rows
	if axis.Label == "" {
		panel.height -= lineHeight
	}
	panel.paint(g.draw)
	return panel
}

// A bar is the time of the job at a position, or of several from it on.
type bar struct {
	position   int
	start, end float64
}

// lay fills the rows with these machines' bars, and counts them.
func (g *gantt) lay(machines []int) (count int) {
	g.rows = nil
	for _, machine := range machines {
		bars := g.bars(machine)
		g.rows, count = append(g.rows, bars), count+len(bars)
	}
	return count
}

// bars returns a machine's operations, joining those of one colour that cannot be told apart.
// Pooling moves idle time by less than a pool, and keeps its total.
func (g gantt) bars(machine int) (bars []bar) {
	idle := 0.0
	for position := range g.Jobs {
		start, end := g.Span(position, machine)
		if !(end > start) {
			continue
		}
		if n := len(bars) - 1; n >= 0 {
			last := &bars[n]
			if g.block > 1 && last.position/g.block == position/g.block {
				if gathered := idle + start - last.end; gathered <= g.pool {
					idle, last.end = gathered, end
					continue
				}
			}
			last.end -= idle
		}
		bars, idle = append(bars, bar{position, start, end}), 0
	}
	if len(bars) > 0 {
		bars[len(bars)-1].end -= idle
	}
	return bars
}

func (g gantt) criticalSpans(machine int) (spans []bar) {
	for position := range g.Jobs {
		if g.Critical == nil || !g.Critical(position, machine) {
			continue
		}
		start, end := g.Span(position, machine)
		if n := len(spans) - 1; n >= 0 && spans[n].end == start {
			spans[n].end = end
		} else {
			spans = append(spans, bar{position, start, end})
		}
	}
	return spans
}

func (g gantt) tone(position int) color.NRGBA {
	if g.block > 1 {
		return jobTones[position/g.block%len(jobTones)]
	}
	index := g.Indexes[position]
	tone := jobTones[index%len(jobTones)]
	shades := [jobShades]color.NRGBA{tone, mix(tone, ink, 0.25), mix(tone, paper, 0.5)}
	return shades[index/len(jobTones)%jobShades]
}

func criticalStyle() draw.LineStyle { return stroke(ink, 1.8) }

// keys lists the jobs in processing order or, for several orders, as the shop lists them.
func (g gantt) keys() (keys []*key) {
	var firsts []int
	for first := 0; first < len(g.Jobs); first += g.block {
		firsts = append(firsts, first)
	}
	if g.stacked && g.block == 1 {
		slices.SortFunc(firsts, func(a, b int) int { return g.Indexes[a] - g.Indexes[b] })
	}
	for _, first := range firsts {
		keys = append(keys, &key{name: g.keyName(first), swatch: g.tone(first)})
	}
	if g.Critical != nil {
		keys = append(keys, &key{name: "critical path", line: criticalStyle()})
	}
	return keys
}

// keyName names the job at a position, or the block that starts there.
func (g gantt) keyName(first int) string {
	name, last := shorten(g.Jobs[first], 32), min(first+g.block, len(g.Jobs))-1
	switch {
	case g.block > 1 && g.stacked:
		return fmt.Sprintf("%d–%d", first+1, last+1)
	case last > first:
		return fmt.Sprintf("%d–%d: %s … %s", first+1, last+1, shorten(g.Jobs[first], 20), shorten(g.Jobs[last], 20))
	case g.block > 1:
		return fmt.Sprintf("%d: %s", first+1, name)
	case !g.numbered:
		return name
	case len(g.Jobs) > mostNamedJobs:
		return g.number(first)
	}
	return g.number(first) + ": " + name
}

func (g gantt) number(position int) string { return strconv.Itoa(g.Indexes[position] + 1) }

func (g gantt) draw(s surface) {
	const half = 0.36
	type label struct {
		at   vg.Point
		text string
	}
	var (
		tones  []color.NRGBA
		paths  = map[color.NRGBA]vg.Path{} // one path a colour keeps the file small
		labels []label
		style  = textStyle(8.5, ink)
	)
	for row, bars := range g.rows {
		for _, b := range bars {
			area, visible := s.rectangle(s.at(b.start, float64(row)-half), s.at(b.end, float64(row)+half))
			if !visible {
				continue
			}
			if g.block == 1 { // neighbours may be alike in colour, so a hair parts them
				area.Max.X -= min(0.6, area.Size().X/8)
			}
			tone := g.tone(b.position)
			if paths[tone] == nil {
				tones = append(tones, tone)
			}
			paths[tone] = append(paths[tone], area.Path()...)
			if g.block > 1 || area.Size().Y < 9 {
				continue
			}
			for _, text := range g.labels(b.position) {
				if style.Width(text)+1.5 <= area.Size().X {
					labels = append(labels, label{centre(area), text})
					break
				}
			}
		}
	}
	for _, tone := range tones {
		s.SetColor(tone)
		s.Fill(paths[tone])
	}
	for _, l := range labels {
		write(s.Canvas, style, l.at, draw.XCenter, l.text)
	}
	for row, spans := range g.critical {
		for _, b := range spans {
			s.line(criticalStyle(), s.at(b.start, float64(row)+half), s.at(b.end, float64(row)+half))
		}
	}
}

// labels returns what a job's bars may say, the best first.
func (g gantt) labels(position int) []string {
	name := shorten(g.Jobs[position], longestName)
	if !g.numbered {
		return []string{name}
	}
	number := g.number(position)
	return []string{number + ": " + name, number}
}
