package taguchi

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/words"
)

// PlanOptions ask more of a design than [Plan] does.
type PlanOptions struct {
	Interactions []string // pairs of factors, as "A*B", whose columns are kept free
	Array        string   // one of the [Arrays], as [TextbookArray] gives it; the smallest that fits if empty
	Columns      []int    // of that Array, counted from 1, for each factor; chosen for you if empty
}

// An interaction is of two factors, given by their positions in rising order.
type interaction struct {
	name string
	a, b int
}

// PlanWith is [Plan] with interactions, or on an array of your choice. Each interaction can be told apart from
// every factor and from the other interactions that were named; [Design.Aliases] shows where the rest fall.
func PlanWith(options PlanOptions, factors ...Factor) (Design, error) {
	if err := checkFactors(factors); err != nil {
		return Design{}, err
	}
	interactions, err := readInteractions(options.Interactions, factors)
	switch {
	case err != nil:
		return Design{}, err
	case options.Array != "":
		return planOn(options, factors, interactions)
	case len(options.Columns) > 0:
		return Design{}, errors.New("columns were given without their array: name the array too")
	case len(interactions) == 0:
		return Plan(factors...)
	}
	levels, placed := levelCounts(factors), map[string]*placement{}
	name, chosen := smallest(levels, func(r recipe, dummies bool) array {
		p := newPlacement(r.textbook(), levels, interactions)
		if !p.search(false) && (!dummies || !p.search(true)) {
			return nil
		}
		placed[r.name] = p
		return p.chosen()
	})
	if chosen == nil {
		return Design{}, fmt.Errorf("no array was found for %s: use fewer factors, levels or interactions",
			describeTerms(levels, interactions))
	}
	if name != fullFactorial {
		return placed[name].design(name, factors)
	}
	design, err := newDesign(name, factors, chosen)
	design.interactions = interactions
	return design, err
}

func describeTerms(levels []int, interactions []interaction) string {
	return "factors with the levels " + shapeOf(levels) + " and " + words.Count(len(interactions), "interaction")
}

func readInteractions(texts []string, factors []Factor) ([]interaction, error) {
	names := frame.Map(factors, func(f Factor) string { return f.Name })
	var all []interaction
	for _, text := range frame.Map(texts, strings.TrimSpace) {
		pair := splitName(text, names)
		if len(pair) != 2 {
			return nil, fmt.Errorf("cannot plan for the interaction %q: join two of the factors %s with a *",
				text, words.And(names))
		}
		next := interaction{text, pair[0], pair[1]}
		if slices.ContainsFunc(all, func(other interaction) bool { return other.a == next.a && other.b == next.b }) {
			return nil, fmt.Errorf("the interaction %q is named twice: name each once", text)
		}
		all = append(all, next)
	}
	return all, nil
}

// planOn places the factors on the array that the options name.
func planOn(options PlanOptions, factors []Factor, interactions []interaction) (Design, error) {
	r, err := findRecipe(options.Array)
	if err != nil {
		return Design{}, err
	}
	a, levels := r.textbook(), levelCounts(factors)
	if a.hasFreePair() && slices.Contains(levels, a[0].levels*a[1].levels) {
		a = append(array{joined(a[0], a[1])}, a[2:]...) // as in the printed L18 with a column of six levels
	}
	p := newPlacement(a, levels, interactions)
	p.mayRepeatRows = true
	if len(options.Columns) > 0 {
		if err := p.follow(options.Columns, factors); err != nil {
			return Design{}, fmt.Errorf("in %s, %w", r.name, err)
		}
	} else if !p.search(false) && !p.search(true) {
		return Design{}, fmt.Errorf("%s has the columns %s, and no place was found in them for %s: "+
			"leave the array out to get one that fits", r.name, a.shape(), describeTerms(levels, interactions))
	}
	return p.design(r.name, factors)
}

// follow puts the factors in the user's columns.
func (p *placement) follow(columns []int, factors []Factor) error {
	if len(columns) != len(factors) {
		return fmt.Errorf("%d columns were given for %d factors: give one for each", len(columns), len(factors))
	}
	for factor, number := range columns {
		switch name := factors[factor].Name; {
		case number < 1 || number > len(p.array):
			return fmt.Errorf("there is no column %d: choose from 1 to %d", number, len(p.array))
		case p.array[number-1].levels < p.levels[factor]:
			return fmt.Errorf("column %d has %d levels, and %s has %d: choose another",
				number, p.array[number-1].levels, name, p.levels[factor])
		case p.taken[number-1]:
			return fmt.Errorf("%s cannot have column %d, which another factor or an interaction has: choose another",
				name, number)
		case p.put(factor, number-1) == nil:
			return fmt.Errorf("with %s in column %d, an interaction of it has no columns of its own: "+
				"choose others, or leave the columns out", name, number)
		}
	}
	return nil
}

func (p *placement) design(name string, factors []Factor) (Design, error) {
	design, err := newDesign(name, factors, p.chosen())
	design.interactions, design.columns = p.interactions, map[string][]int{}
	for i, factor := range factors {
		design.columns[factor.Name] = []int{p.columnOf[i]}
	}
	for _, pair := range p.interactions {
		design.columns[pair.name], _ = p.carriers(p.columnOf[pair.a], p.columnOf[pair.b])
	}
	if distinct := p.distinctRows(); distinct < p.array.rows() {
		design.Notes = append(design.Notes, fmt.Sprintf("Only %d of the %d rows differ. "+
			`Keep the run sheet's column "row", by which an analysis tells equal rows apart.`,
			distinct, p.array.rows()))
	}
	return design, err
}
