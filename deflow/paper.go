package deflow

import (
	"errors"

	"github.com/deflow/deflow/deflow/de"
)

// A PaperStudy is the experiment of Boaretto, Moraes and Coelho (2017), "Evolução Diferencial aplicada ao
// problema de programação da produção em sistemas flow shop permutacional": each setting gets 50 runs of
// 2000 generations on Heller's two instances.
type PaperStudy struct {
	Small, Large *Shop // hel2 (20×10) and hel1 (100×10), or their stand-ins
	// StandIn is true when Heller's instances could not be had, and ta011 and ta071, of the same sizes,
	// take their place. Results then cannot be compared with the paper's.
	StandIn bool
	Notice  string // why there are stand-ins and how to get the real instances; empty without them

	Sweep   Study // ten strategies × seven (F, Cr) pairs, at Np 50
	Taguchi Study // the 25 rows of Design
}

// Paper returns the paper's experiment, ready to run. Under DEFLOW_QUICK=1 it has 5 runs of 100 generations.
func Paper() (PaperStudy, error) {
	var p PaperStudy
	err := p.load("hel2", "hel1")
	if errors.Is(err, ErrUnavailable) {
		p.StandIn = true
		p.Notice = "Heller's instances are not here, so ta011 and ta071, of the same sizes, stand in for them, " +
			"and nothing is compared with the paper's figures. " + err.Error()
		err = p.load("ta011", "ta071")
	}
	if err != nil {
		return PaperStudy{}, err
	}
	p.Sweep = Study{Instances: []*Shop{p.Small, p.Large}, Runs: Scaled(50, 5), Stop: Stop{Generations: Scaled(2000, 100)}}
	p.Taguchi = p.Sweep
	p.Sweep.Settings = Grid{
		Strategies: AllStrategies(),
		Pairs:      [][2]float64{{0.2, 0.1}, {0.4, 0.2}, {0.4, 0.3}, {0.5, 0.5}, {0.8, 0.8}, {0.9, 0.1}, {0.9, 0.9}},
		Np:         []int{50},
		Exp:        []de.Exponential{de.Block},
	}
	var rows List
	for _, row := range paperDesign {
		rows = append(rows, p.Setting(row.strategy, row.f, row.cr, row.np))
	}
	p.Taguchi.Settings = rows
	return p, nil
}

func (p *PaperStudy) load(small, large string) (err error) {
	if p.Small, err = Load(small); err == nil {
		p.Large, err = Load(large)
	}
	return err
}

// Setting returns DE as the paper ran it: keys decoded by sorting, and the block form of the exponential crossover.
func (PaperStudy) Setting(strategy Strategy, f, cr float64, np int) DE {
	return DE{Strategy: strategy, F: f, Cr: cr, Np: np, Decode: de.Sort, Exp: de.Block}
}
