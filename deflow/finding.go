package deflow

import (
	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/lesson"
	"github.com/deflow/deflow/deflow/internal/paper"
)

// A Finding is a table, a picture, and a text that says what they show.
// Any part may be missing; [Show] displays the rest.
type Finding struct {
	Table dataframe.DataFrame
	Plot  Plot
	Text  string
}

func findingOf(f paper.Finding) Finding {
	finding := Finding{Table: f.Table, Text: f.Text}
	if f.Figure != nil {
		finding.Plot = plotOf(*f.Figure)
	}
	return finding
}

func (f Finding) show() {
	if f.Table.Err != nil || f.Table.Ncol() > 0 {
		Show(f.Table)
	}
	if f.Plot.Err != nil || len(f.Plot.Panels()) > 0 {
		Show(f.Plot)
	}
	if f.Text != "" {
		Say("%s", f.Text)
	}
}

// A Generation is one step of classic DE in full detail, for teaching. Members count from 1.
type Generation struct {
	Population Finding   // each member's keys, order and makespan
	Trials     []Finding // how each member's trial was made
	Selection  Finding   // which trials replace their targets
}

// FirstGeneration returns the first generation of the run that [Solve] makes with this setting and seed.
func FirstGeneration(shop *Shop, setting DE, seed uint64) (Generation, error) {
	g, err := lesson.FirstGeneration(shop.inner(), setting, seed)
	if err != nil {
		return Generation{}, err
	}
	finding := func(page lesson.Page) Finding { return Finding{Table: page.Table, Text: page.Text} }
	return Generation{finding(g.Population()), frame.Map(g.Trials(), finding), finding(g.Selection())}, nil
}

func (g Generation) show() { Show(g.Population, g.Selection) }
