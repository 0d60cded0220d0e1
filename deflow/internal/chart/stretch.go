package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
)

const (
	wantedShare = 0.4 // of an axis, for the values that matter
	enoughShare = 0.3 // an even axis that gives them this much stays as it is
	// leastKnee limits the stretch, as a share of the range: the bottom is magnified about twenty times at most.
	leastKnee = 0.01
	tickPitch = 0.085 // the least distance between ticks, as a share of the axis
)

// StretchBelow gives the values from floor up to high about two fifths of the vertical axis, if they have much less,
// and reports whether it did. No value of the panel may lie below floor. All of them stay in view.
func (p Panel) StretchBelow(high, floor float64) bool {
	if p.plot == nil {
		return false
	}
	axis := &p.plot.Y
	marker, numeric := axis.Tick.Marker.(numbers)
	if !numeric || marker.Log || axis.Norm(high) >= enoughShare {
		return false
	}
	whole := axis.Max - floor
	scale := stretch{floor: floor, knee: whole}
	for scale.knee > leastKnee*whole && scale.Normalize(floor, axis.Max, high) < wantedShare {
		scale.knee *= 0.9
	}
	axis.Min = scale.value(-0.04 * scale.place(axis.Max))
	axis.Scale, axis.Tick.Marker = scale, stretchedNumbers{marker, scale}
	axis.Label.Text += ", stretched axis"
	return true
}

// A stretch is a scale that is nearly even up to a knee above its floor, and logarithmic from there on.
type stretch struct{ floor, knee float64 }

func (s stretch) place(value float64) float64 { return math.Asinh((value - s.floor) / s.knee) }
func (s stretch) value(place float64) float64 { return s.floor + s.knee*math.Sinh(place) }

func (s stretch) Normalize(low, high, value float64) float64 {
	return (s.place(value) - s.place(low)) / (s.place(high) - s.place(low))
}

// stretchedNumbers ticks a stretched axis at the roundest values that have room.
type stretchedNumbers struct {
	numbers
	scale stretch
}

func (n stretchedNumbers) Ticks(low, high float64) (ticks []plot.Tick) {
	const mostSteps = 2000 // along the axis, at the finest step
	crowds := func(value float64) bool {
		return slices.ContainsFunc(ticks, func(tick plot.Tick) bool {
			return math.Abs(n.scale.Normalize(low, high, value)-n.scale.Normalize(low, high, tick.Value)) < tickPitch
		})
	}
	finest := math.Inf(1)
	for parts := 2.0; parts < mostSteps; parts *= 1.5 {
		step := n.step((high - low) / parts)
		if !(step > 0) || math.IsInf(step, 0) {
			return nil
		}
		first := math.Ceil(low / step)
		for i := 0.0; i <= parts && (first+i)*step <= high; i++ {
			// A value is round enough if the next of its step lies about a tick away, or further.
			value := (first + i) * step
			gap := n.scale.Normalize(low, high, value+step) - n.scale.Normalize(low, high, value)
			if gap >= tickPitch/2 && !crowds(value) {
				ticks, finest = append(ticks, plot.Tick{Value: value}), step
			}
		}
	}
	slices.SortFunc(ticks, func(a, b plot.Tick) int { return cmp.Compare(a.Value, b.Value) })
	for i := range ticks {
		ticks[i].Label = n.label(ticks[i].Value, finest)
	}
	return ticks
}
