package runner

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
)

// A run's seed has 15 digits, which spreadsheets, R and pandas all keep exactly.
const (
	leastRunSeed = 100_000_000_000_000
	runSeeds     = 9 * leastRunSeed
)

// RunSeed derives the seed of run number (from 1) of a setting. A study seed that is itself a run's seed
// stands for the first run, so that any row of a table can be replayed.
//
// The setting's text is part of every stored seed: a parameter added later must stay out of it while at its default.
func RunSeed(studySeed uint64, setting string, number int) uint64 {
	if number == 1 && studySeed >= leastRunSeed && studySeed < leastRunSeed+runSeeds {
		return studySeed
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%d\n%s\n%d", studySeed, setting, number))
	return leastRunSeed + binary.BigEndian.Uint64(digest[:])%runSeeds
}
