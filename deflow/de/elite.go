package de

import (
	"cmp"
	"slices"

	"github.com/deflow/deflow/deflow/internal/simd"
)

// An eliteGuide is what JADE and L-SHADE share: the donor x + F(pbest − x) + F(r0 − r1), in which pbest is one
// of the elite and r1 may be a former member, with F and Cr drawn around remembered values.
// A key that leaves [0, 1] goes to the midpoint of x's key and the bound, as in Zhang's boundConstraint.m.
type eliteGuide struct {
	elitePercent int
	memory       []control
	ofTrials     []control
	ranking      []int // the members, the best first
	stale        bool  // whether a value has changed since they were ranked
}

// terminal is a remembered Cr that gives its trials Cr = 0 for the rest of the run.
const terminal = 0

// eliteRevision is that of JADE and L-SHADE. Revision 1 left keys outside [0, 1] unrepaired.
const eliteRevision = 2

func towardsElite(archive int) breeding {
	return breeding{terms: 5, repaired: true, archive: archive}
}

func newEliteGuide(np, elitePercent, memories int) *eliteGuide {
	g := &eliteGuide{
		elitePercent: elitePercent,
		memory:       slices.Repeat([]control{{0.5, 0.5}}, memories),
		ofTrials:     make([]control, np),
		ranking:      make([]int, np),
		stale:        true,
	}
	for i := range g.ranking {
		g.ranking[i] = i
	}
	return g
}

func (g *eliteGuide) ranked(p *population) []int {
	if g.stale {
		slices.SortFunc(g.ranking, func(a, b int) int { return cmp.Or(cmp.Compare(p.values[a], p.values[b]), a-b) })
		g.stale = false
	}
	return g.ranking
}

func (g *eliteGuide) plan(p *population, first int, recipes []simd.Recipe, chances []uint16) {
	members, np, tables := p.members, len(p.members), jitter()
	elite := g.ranked(p)[:max(2, (np*g.elitePercent+50)/100)]
	for k := range recipes {
		target, r := first+k, &recipes[k]
		leader, word := split(p.random.next(), len(elite))
		r0, word := split(word, np-1)
		r1, _ := split(word, np-2+len(p.former))
		r.A, r.B, r.C, r.D = members[target], members[elite[leader]], members[target], members[skip(r0, target)]
		if r1 = skip(skip(r1, r0), target); r1 < np {
			r.E = members[r1]
		} else {
			r.E = p.former[r1-np]
		}
		c := g.memory[p.random.below(len(g.memory))].vary(&p.random, tables)
		g.ofTrials[target], r.Weight, chances[k] = c, c.f, odds(c.cr)
	}
}

// vary draws F in (0, 1] from a Cauchy distribution, and Cr in [0, 1] from a normal one.
func (c control) vary(r *random, tables *quantiles) (varied control) {
	for varied.f <= 0 {
		varied.f = min(c.f+r.from(&tables.cauchy), 1)
	}
	if c.cr != terminal {
		varied.cr = min(max(c.cr+r.from(&tables.normal), 0), 1)
	}
	return varied
}

// replace first moves the beaten members to the archive, over random entries once it is full.
func (g *eliteGuide) replace(p *population, count, room int) {
	for i := range count {
		if p.trialValues[i] >= p.values[i] {
			continue
		}
		entry := len(p.former)
		if entry < room {
			p.former = p.former[:entry+1]
		} else {
			entry = p.random.below(entry)
		}
		p.members[i], p.former[entry], g.stale = p.former[entry], p.members[i], true
	}
	p.replace(count)
}

// moments sums weighted values. Conversions keep its products from fusing with the sums.
type moments struct{ weight, sum, squares float64 }

func (m *moments) add(value float32, weight float64) {
	weighted := float64(weight * float64(value))
	m.weight, m.sum, m.squares = m.weight+weight, m.sum+weighted, m.squares+float64(weighted*float64(value))
}

func (m *moments) mean() float32       { return float32(m.sum / m.weight) }
func (m *moments) lehmerMean() float32 { return float32(m.squares / m.sum) }
