//go:build !amd64

package insertion

// Only x86 has kernels, and no other CPU offers the levels that call them.
var (
	scan16 func(sequence []int, times []uint32, machines int, skipped, own, heads, tails, makespans, least []uint16)
	scan32 func(sequence []int, times []uint32, machines int, skipped, own, heads, tails, makespans, least []uint32)
)
