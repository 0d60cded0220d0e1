package chart

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Timetable says when each job is on each machine. Jobs are in processing order, and position indexes them.
type Timetable struct {
	Jobs, Machines []string
	Indexes        []int // of the jobs in their shop, by which a few keep their colours from one order to another; may be nil
	Time           Axis
	Span           func(position, machine int) (start, end float64)
	Critical       func(position, machine int) bool // whether the operation is on the critical path; may be nil
}

const (
	mostNamedJobs = 60   // past this, a colour stands for a block of consecutive jobs
	mostStriped   = 150  // past this, the jobs of a block are too thin to tell apart
	mostMachines  = 100  // past this, an even choice of machines is drawn
	mostBars      = 6000 // bars; past this, short idle times are pooled
)

// jobTones is Paul Tol's light scheme, which is colour-blind-safe and made to be written on, with a lilac to make ten.
var jobTones = [...]color.NRGBA{
	{119, 170, 221, 255}, {238, 136, 102, 255}, {238, 221, 136, 255}, {68, 187, 153, 255}, {255, 170, 187, 255},
	{153, 221, 255, 255}, {170, 170, 0, 255}, {190, 160, 225, 255}, {187, 204, 51, 255}, {204, 204, 204, 255},
}

// Gantt draws a row for each machine and a bar for each operation.
// It also returns what the reader must be told about the picture, for its caption.
func Gantt(table Timetable) (panel Panel, caption string) {
	if len(table.Jobs) == 0 || len(table.Machines) == 0 || table.Span == nil {
		return Panel{err: errEmpty}, ""
	}
	g := gantt{Timetable: table, block: 1, numbered: slices.ContainsFunc(table.Jobs, func(name string) bool {
		return utf8.RuneCountInString(name) > 3
	})}
	jobs, rows := len(table.Jobs), min(len(table.Machines), mostMachines)
	switch {
	case jobs > mostNamedJobs:
		g.block = int(numbers{whole: true}.step(float64(jobs) / float64(len(jobTones))))
		caption = fmt.Sprintf("A colour is %d consecutive jobs; the legend gives their places, and the first and last of them.", g.block)
	case g.numbered:
		caption = "Jobs are numbered in processing order."
	}
	if rows < len(table.Machines) {
		caption += fmt.Sprintf(" %d of the %d machines are drawn, evenly spaced.", rows, len(table.Machines))
	}
	_, makespan := table.Span(jobs-1, len(table.Machines)-1)
	names, machines := make([]string, rows), make([]int, rows)
	for row := range rows {
		machines[row] = row * (len(table.Machines) - 1) / max(rows-1, 1)
		names[row], g.critical = table.Machines[machines[row]], append(g.critical, g.criticalSpans(machines[row]))
	}
	for g.lay(machines) > mostBars && jobs > mostStriped && g.pool < makespan {
		g.pool = max(2*g.pool, makespan/4000)
	}
	if g.pool > 0 {
		caption += " Short idle times are drawn pooled."
	}

	panel = newPanel(table.Time, Axis{})
	table.Time.cover(&panel.plot.X, span{high: makespan, fractional: makespan != float64(int64(makespan))}, 0.01)
	panel.plot.X.Min = 0
	Axis{}.listDown(panel.plot, names)
	panel.width, panel.height = pageWidth, axisHeight+min(max(280/vg.Length(rows), 11), 36)*vg.Length(rows)
	panel.keys = g.keys()
	panel.paint(g.draw)
	return panel, caption
}

type gantt struct {
	Timetable
	block          int     // jobs to a colour
	numbered       bool    // names are too long for most bars, so the legend numbers them
	pool           float64 // idle time is drawn once this much has gathered
	rows, critical [][]bar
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
			if len(g.Jobs) > mostStriped && last.position/g.block == position/g.block {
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
	if len(g.Indexes) == len(g.Jobs) && len(g.Jobs) <= len(jobTones) {
		return jobTones[g.Indexes[position]]
	}
	tone := jobTones[position/g.block%len(jobTones)]
	if g.block > 1 && len(g.Jobs) <= mostStriped && position%2 == 1 {
		return mix(tone, ink, 0.22)
	}
	return tone
}

func criticalStyle() draw.LineStyle { return stroke(ink, 1.8) }

func (g gantt) keys() (keys []*key) {
	for first := 0; first < len(g.Jobs); first += g.block {
		name := shorten(g.Jobs[first], 32)
		switch last := min(first+g.block, len(g.Jobs)) - 1; {
		case last > first:
			name = fmt.Sprintf("%d–%d: %s … %s", first+1, last+1, shorten(g.Jobs[first], 20), shorten(g.Jobs[last], 20))
		case g.numbered || g.block > 1:
			name = fmt.Sprintf("%d: %s", first+1, name)
		}
		keys = append(keys, &key{name: name, swatch: g.tone(first)})
	}
	if g.Critical != nil {
		keys = append(keys, &key{name: "critical path", line: criticalStyle()})
	}
	return keys
}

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
	number := strconv.Itoa(position + 1)
	return []string{number + ": " + name, number}
}
