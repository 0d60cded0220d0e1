package simd

import "github.com/deflow/deflow/deflow/internal/simd/network"

func flipNEON(state *coinState, masks *uint32, odds *uint16, trials, words int)
func breed3NEON(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func breed5NEON(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func breedRepaired5NEON(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func gatherNEON(keys *float32, rows *Row, tags, slots *int32, quads int, keep uint32)
func sortNEON(slots *int32, steps *network.Step)
func collectNEON(slots *int32, order *uint16, pairs int, tagMask uint32)
func narrowNEON(first, second *uint16, times, in, out *byte, inStep, jobs, pairs int)
func wideNEON(order *uint16, times, in, out *byte, inStep, jobs int)

func kernelsFor(level Level) *kernels {
	if level != NEON {
		return nil
	}
	return &kernels{
		lanes: 4, flip: flipNEON, breed3: breed3NEON, breed5: breed5NEON, breedRepaired5: breedRepaired5NEON,
		gather: gatherNEON, sort: sortNEON, collect: collectNEON, narrow: narrowNEON, wide: wideNEON,
	}
}
