package figures

import (
	"fmt"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/tradeoff"
	"github.com/deflow/deflow/deflow/internal/words"
)

// TradeOff draws a dot for each plan that no other beats.
func TradeOff(front tradeoff.Front) chart.Figure {
	if err := front.Err(); err != nil {
		return failed(err)
	}
	first, second := front.Shops[0], front.Shops[1]
	plans := chart.Line{
		X: frame.Map(front.Values(0), first.ValueUnit().Value), Y: frame.Map(front.Values(1), second.ValueUnit().Value),
	}
	xAxis, yAxis := valueAxis(inWords(first), first), valueAxis(inWords(second), second)
	panel, _ := chart.Points(xAxis, yAxis, []chart.Line{plans}, 1)
	title := fmt.Sprintf("%s: %s against %s", first.Name(), inWords(second), inWords(first))
	caption := fmt.Sprintf("%s that no other beats on both, numbered from the left. %s",
		words.Count(len(front.Plans), "plan"), front.Caveat())
	return chart.New(title, caption, panel)
}
