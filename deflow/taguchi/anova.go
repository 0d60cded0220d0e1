package taguchi

import (
	"errors"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/mathext"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// Pool returns the analysis with these factors counted as error in [Analysis.ANOVA], [Analysis.Predict] and
// [Analysis.Confirm]. Pooling the factors that look weakest makes the others' p-values too small: read them as a guide.
func (a *Analysis) Pool(factors ...string) (*Analysis, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	terms := a.kept.terms
	for _, name := range factors {
		factor, err := a.find(name)
		if err != nil {
			return nil, err
		}
		terms = without(terms, factor)
	}
	if len(terms) == 0 {
		return nil, errors.New("pooling every factor leaves nothing to analyse: keep at least one")
	}
	pooled := *a
	pooled.kept = newModel(a.layout, terms)
	return &pooled, nil
}

func without(terms []int, factor int) []int {
	return slices.DeleteFunc(slices.Clone(terms), func(term int) bool { return term == factor })
}

// A source is a line of the analysis of variance.
type source struct {
	name, note    string
	df            int
	squares, f, p float64
}

func (s source) meanSquare() float64 {
	if s.df == 0 {
		return math.NaN()
	}
	return s.squares / float64(s.df)
}

// ANOVA returns the analysis of variance of the rows' means or S/N ratios: source, df, ss, ms, f, p,
// contribution (percent of the total ss) and note, which says why any value is missing.
// A factor's ss is adjusted for all the others (type II), so the order of the factors does not matter.
func (a *Analysis) ANOVA(measure Measure) dataframe.DataFrame {
	y, err := a.values(measure)
	if err != nil {
		return frame.Failed(err)
	}
	whole, missing := a.kept.fit(y), math.NaN()
	residual := source{name: "error", note: a.errorNote(whole), df: whole.residualDF(), squares: whole.residual, f: missing, p: missing}
	var sources []source
	for _, factor := range whole.terms {
		reduced := newModel(a.layout, without(whole.terms, factor)).fit(y)
		s := source{name: a.factors[factor].Name, df: whole.rank - reduced.rank, f: missing, p: missing}
		s.squares = whole.denoise(reduced.residual - whole.residual)
		if s.df < len(a.factors[factor].Levels)-1 {
			s.note = "confounded with other factors"
		}
		if s.df > 0 && residual.df > 0 && residual.squares > 0 {
			s.f = s.meanSquare() / residual.meanSquare()
			// The F distribution's upper tail, taken directly so that a small p keeps its digits.
			s.p = mathext.RegIncBeta(float64(residual.df)/2, float64(s.df)/2, residual.squares/(residual.squares+s.squares))
		}
		sources = append(sources, s)
	}
	sources = append(sources, residual, source{name: "total", df: len(y) - 1, squares: whole.total, f: missing, p: missing})
	return dataframe.New(
		frame.Strings("source", frame.Map(sources, func(s source) string { return s.name })),
		frame.Ints("df", frame.Map(sources, func(s source) int { return s.df })),
		frame.Floats("ss", frame.Map(sources, func(s source) float64 { return s.squares })),
		frame.Floats("ms", frame.Map(sources, source.meanSquare)),
		frame.Floats("f", frame.Map(sources, func(s source) float64 { return s.f })),
		frame.Floats("p", frame.Map(sources, func(s source) float64 { return s.p })),
		frame.Floats("contribution", frame.Map(sources, func(s source) float64 { return 100 * s.squares / whole.total })),
		frame.Strings("note", frame.Map(sources, func(s source) string { return s.note })),
	)
}

// errorNote says what the error holds, or why there is none.
func (a *Analysis) errorNote(f fit) string {
	switch {
	case f.total == 0:
		return "every row has the same value, so there is nothing to explain"
	case f.residualDF() == 0:
		return saturated
	case f.residual == 0:
		return "the main effects fit exactly, so there is no error to test against"
	}
	var pooled []string
	for i, factor := range a.factors {
		if !slices.Contains(f.terms, i) {
			pooled = append(pooled, factor.Name)
		}
	}
	if len(pooled) > 0 {
		return "pooled with " + list(pooled)
	}
	return ""
}
