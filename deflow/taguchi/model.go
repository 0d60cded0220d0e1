package taguchi

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A model is the least-squares fit of a constant plus an effect for each level of some factors.
// It has a parameter for every level and uses a pseudo-inverse, so a confounded design needs no special case.
type model struct {
	layout
	terms   []int // the factors in the model
	offsets []int // where each term's parameters start; the constant is at 0
	size    int
	rank    int
	inverse *mat.Dense // of XᵀX
}

func newModel(l layout, terms []int) model {
	m := model{layout: l, terms: terms, size: 1}
	for _, factor := range terms {
		m.offsets = append(m.offsets, m.size)
		m.size += len(l.factors[factor].Levels)
	}
	gram := make([]float64, m.size*m.size)
	for _, row := range l.rows {
		active := m.active(row)
		for _, i := range active {
			for _, j := range active {
				gram[i*m.size+j]++
			}
		}
	}
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(m.size, gram), true) // converges on any finite symmetric matrix
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	m.inverse = mat.NewDense(m.size, m.size, nil)
	for i, value := range values {
		if value > 1e-11*values[m.size-1] {
			m.rank++
			m.inverse.RankOne(m.inverse, 1/value, vectors.ColView(i), vectors.ColView(i))
		}
	}
	return m
}

// active returns the parameters that add up to a row's response.
func (m model) active(row []int) []int {
	active := make([]int, 1, len(m.terms)+1)
	for term, factor := range m.terms {
		active = append(active, m.offsets[term]+row[factor])
	}
	return active
}

// parameters counts the independent parameters that a design without confounding would give the model.
func (m model) parameters() int { return m.size - len(m.terms) }

func (m model) confounded() bool { return m.rank < m.parameters() }

func (m model) residualDF() int { return len(m.rows) - m.rank }

// leverage is the variance of the prediction for a row, in units of the error variance.
func (m model) leverage(row []int) float64 {
	sum, active := 0.0, m.active(row)
	for _, i := range active {
		for _, j := range active {
			sum += m.inverse.At(i, j)
		}
	}
	return sum
}

// A fit is a model with its parameters estimated.
type fit struct {
	model
	beta            []float64
	residual, total float64 // sums of squares
}

func (m model) fit(y []float64) fit {
	mean := stat.Mean(y, nil) // taken out first, so that large responses lose no digits
	sums := make([]float64, m.size)
	for i, row := range m.rows {
		for _, parameter := range m.active(row) {
			sums[parameter] += y[i] - mean
		}
	}
	f := fit{model: m, beta: make([]float64, m.size)}
	mat.NewVecDense(m.size, f.beta).MulVec(m.inverse, mat.NewVecDense(m.size, sums))
	for i, row := range m.rows {
		centred := y[i] - mean
		left := centred - f.predict(row)
		f.residual += left * left
		f.total += centred * centred
	}
	if f.total <= 1e-28*mean*mean*float64(len(y)) {
		f.total, f.residual = 0, 0 // a constant, but for rounding
	}
	f.residual = f.denoise(f.residual)
	f.beta[0] += mean
	return f
}

// denoise returns zero for a sum of squares that is only rounding error.
func (f fit) denoise(squares float64) float64 {
	if squares <= 1e-13*f.total {
		return 0
	}
	return squares
}

func (f fit) predict(row []int) float64 {
	sum := 0.0
	for _, parameter := range f.active(row) {
		sum += f.beta[parameter]
	}
	return sum
}

// marginal returns the prediction at each level of a term, averaged with equal weights over the levels of the others.
func (f fit) marginal(term int) []float64 {
	effects := func(term int) []float64 {
		return f.beta[f.offsets[term]:][:len(f.factors[f.terms[term]].Levels)]
	}
	rest := f.beta[0]
	for other := range f.terms {
		if other != term {
			rest += stat.Mean(effects(other), nil)
		}
	}
	var means []float64
	for _, effect := range effects(term) {
		means = append(means, rest+effect)
	}
	return means
}
