package deflow

import (
	"fmt"
	"strings"

	"github.com/deflow/deflow/deflow/internal/store"
)

// label names each group's setting by what sets it apart from the others, as in "strategy=7 f=0.2" or "neh".
func label(groups []group) {
	type trait struct{ owner, name string }
	first, varies, algorithms := map[trait]string{}, map[trait]bool{}, map[string]bool{}
	note := func(t trait, value string) {
		if earlier, seen := first[t]; !seen {
			first[t] = value
		} else if earlier != value {
			varies[t] = true
		}
	}
	for _, g := range groups {
		d := g.setting.Description
		algorithms[d.Name] = true
		note(trait{d.Name, " revision"}, fmt.Sprint(d.Revision))
		// A budget that differs between instances alone, as 3·n·m ms does, is still one setting.
		budget := trait{d.String(), g.shop.Name()}
		if note(budget, stopText(g.setting)); varies[budget] {
			varies[trait{d.String(), " stop"}] = true
		}
		for _, p := range d.Params {
			note(trait{d.Name, p.Name}, p.Value)
		}
	}
	for i, g := range groups {
		d := g.setting.Description
		var words []string
		for _, p := range d.Params {
			if varies[trait{d.Name, p.Name}] {
				words = append(words, p.Name+"="+p.Value)
			}
		}
		if varies[trait{d.Name, " revision"}] {
			words = append(words, fmt.Sprint("revision=", d.Revision))
		}
		if varies[trait{d.String(), " stop"}] {
			words = append(words, stopText(g.setting))
		}
		if len(algorithms) > 1 || len(words) == 0 {
			words = append([]string{d.Name}, words...)
		}
		groups[i].label = strings.Join(words, " ")
	}
}

// stopText spells a budget, as in "generations=2000 target=135".
func stopText(setting store.Setting) string {
	var words []string
	add := func(name string, given bool, value string) {
		if given {
			words = append(words, name+"="+value)
		}
	}
	stop := setting.Stop
	add("generations", stop.Generations > 0, fmt.Sprint(stop.Generations))
	add("evaluations", stop.Evaluations > 0, fmt.Sprint(stop.Evaluations))
	add("time", stop.Time > 0, stop.Time.String())
	add("target", stop.Target > 0, fmt.Sprint(stop.Target))
	add("stagnation", stop.Stagnation > 0, fmt.Sprint(stop.Stagnation))
	add("threads", setting.Threads > 1, fmt.Sprint(setting.Threads))
	return strings.Join(words, " ")
}
