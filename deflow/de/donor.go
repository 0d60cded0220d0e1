package de

import "github.com/deflow/deflow/deflow/internal/simd"

// draw fills in the terms of the donors for the members from first on.
//
// Each r is drawn as a rank among the members not yet taken, and skip then steps over those taken, the last
// first. So the r's differ from each other and from the target, with no draw to repeat and no branch.
func (rule rule) draw(p *population, first int, recipes []simd.Recipe) {
	if rule < best2 {
		p.random = drawThree(p.members, first, recipes, p.random)
	} else {
		p.random = drawFive(p.members, first, recipes, p.random)
	}
	best := p.best
	switch rule {
	case best1, best2:
		for k := range recipes {
			r := &recipes[k]
			r.A, r.B, r.C, r.D, r.E = best, r.A, r.B, r.C, r.D
		}
	case randToBest1:
		for k, target := range p.members[first:][:len(recipes)] {
			r := &recipes[k]
			r.A, r.B, r.C, r.D, r.E = target, best, target, r.A, r.B
		}
	default:
	}
}

func drawThree(members []simd.Row, target int, recipes []simd.Recipe, random random) random {
	for k := range recipes {
		r0, word := split(random.next(), len(members)-1)
		r1, word := split(word, len(members)-2)
		r2, _ := split(word, len(members)-3)
		r := &recipes[k]
		r.A = members[skip(r0, target+k)]
		r.B = members[skip(skip(r1, r0), target+k)]
		r.C = members[skip(skip(skip(r2, r1), r0), target+k)]
	}
	return random
}

func drawFive(members []simd.Row, target int, recipes []simd.Recipe, random random) random {
	for k := range recipes {
		r0, word := split(random.next(), len(members)-1)
		r1, _ := split(word, len(members)-2)
		r2, word := split(random.next(), len(members)-3)
		r3, word := split(word, len(members)-4)
		r4, _ := split(word, len(members)-5)
		r := &recipes[k]
		r.A = members[skip(r0, target+k)]
		r.B = members[skip(skip(r1, r0), target+k)]
		r.C = members[skip(skip(skip(r2, r1), r0), target+k)]
		r.D = members[skip(skip(skip(skip(r3, r2), r1), r0), target+k)]
		if len(members) > 5 { // best/2 makes do with five members
			r.E = members[skip(skip(skip(skip(skip(r4, r3), r2), r1), r0), target+k)]
		}
	}
	return random
}

// parentsOf returns the r's of a donor that draw filled in.
func (rule rule) parentsOf(r *simd.Recipe) []simd.Row {
	return []simd.Row{r.A, r.B, r.C, r.D, r.E}[rule.terms()-rule.parents() : rule.terms()]
}
