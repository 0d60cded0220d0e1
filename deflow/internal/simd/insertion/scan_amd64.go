package insertion

//go:noescape
func scan16(sequence []int, times []uint32, machines int, skipped, own, heads, tails, makespans, least []uint16)

//go:noescape
func scan32(sequence []int, times []uint32, machines int, skipped, own, heads, tails, makespans, least []uint32)
