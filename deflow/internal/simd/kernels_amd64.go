package simd

import "github.com/deflow/deflow/deflow/internal/simd/network"

func flipAVX2(state *coinState, masks *uint32, odds *uint16, trials, words int)
func breed3AVX2(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func breed5AVX2(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func breedRepaired5AVX2(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func gatherAVX2(keys *float32, rows *Row, tags, slots *int32, quads int, keep uint32)
func sortAVX2(slots *int32, steps *network.Step)
func sortHalfAVX2(slots *int32, steps *network.Step)
func collectAVX2(slots *int32, order *uint16, pairs int, tagMask uint32)
func narrowAVX2(first, second *uint16, times, in, out *byte, inStep, jobs, pairs int)
func narrowHalfAVX2(first, second *uint16, times, in, out *byte, inStep, jobs, pairs int)
func wideAVX2(order *uint16, times, in, out *byte, inStep, jobs int)

func flipAVX512(state *coinState, masks *uint32, odds *uint16, trials, words int)
func breed3AVX512(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func breed5AVX512(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func breedRepaired5AVX512(keys *float32, recipes *Recipe, masks *uint32, trials, stride, words int)
func gatherAVX512(keys *float32, rows *Row, tags, slots *int32, quads int, keep uint32)
func sortAVX512(slots *int32, steps *network.Step)
func collectAVX512(slots *int32, order *uint16, pairs int, tagMask uint32)
func narrowAVX512(first, second *uint16, times, in, out *byte, inStep, jobs, pairs int)
func wideAVX512(order *uint16, times, in, out *byte, inStep, jobs int)
func lookupAVX512(first, second *uint16, times, in, out *byte, inStep, jobs, pairs int)

func kernelsFor(level Level) *kernels {
	switch level {
	case AVX2:
		return &kernels{
			lanes: 8, flip: flipAVX2, breed3: breed3AVX2, breed5: breed5AVX2, breedRepaired5: breedRepaired5AVX2,
			gather: gatherAVX2, sort: sortAVX2, collect: collectAVX2, narrow: narrowAVX2, wide: wideAVX2,
			sortHalf: sortHalfAVX2, narrowHalf: narrowHalfAVX2,
		}
	case AVX512:
		return &kernels{
			lanes: 16, flip: flipAVX512,
			breed3: breed3AVX512, breed5: breed5AVX512, breedRepaired5: breedRepaired5AVX512,
			gather: gatherAVX512, sort: sortAVX512, collect: collectAVX512, narrow: narrowAVX512, wide: wideAVX512,
			lookup: lookupAVX512,
		}
	default:
		return nil
	}
}
