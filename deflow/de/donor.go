package de

import "github.com/deflow/deflow/deflow/internal/simd"

// draw fills in the terms of the donors for the members from first on. Each r is drawn among the other members.
func (rule rule) draw(p *population, first int, recipes []simd.Recipe) {
	members, best, random := p.members, p.members[p.best], p.random
	others := len(members) - 1
	for k := range recipes {
		target, r := first+k, &recipes[k]
		if rule < best2 {
			r0, r1, r2 := three(random.next(), others)
			x0, x1 := members[skip(r0, target)], members[skip(r1, target)]
			switch rule {
			case best1:
				r.A, r.B, r.C = best, x0, x1
			case rand1:
				r.A, r.B, r.C = x0, x1, members[skip(r2, target)]
			default:
				r.A, r.B, r.C, r.D, r.E = members[target], best, members[target], x0, x1
			}
			continue
		}
		// Draw two, and then three more among those that are left.
		r0, word := split(random.next(), others)
		r1, _ := split(word, others-1)
		r2, r3, r4 := three(random.next(), others-2)
		later := func(r int) simd.Row { return members[skip(skip(skip(r, r1), r0), target)] }
		x0, x1, x2, x3 := members[skip(r0, target)], members[skip(skip(r1, r0), target)], later(r2), later(r3)
		if rule == best2 {
			r.A, r.B, r.C, r.D, r.E = best, x0, x1, x2, x3
		} else {
			r.A, r.B, r.C, r.D, r.E = x0, x1, x2, x3, later(r4)
		}
	}
	p.random = random
}

// parentsOf returns the r's of a donor that draw filled in.
func (rule rule) parentsOf(r *simd.Recipe) []simd.Row {
	return []simd.Row{r.A, r.B, r.C, r.D, r.E}[rule.terms()-rule.parents() : rule.terms()]
}

// three returns distinct numbers below n, every such choice as likely as any other. If n is 2, the last is of no use.
func three(word uint64, n int) (a, b, c int) {
	a, word = split(word, n)
	b, word = split(word, n-1)
	c, _ = split(word, n-2)
	return a, skip(b, a), skip(skip(c, b), a)
}
