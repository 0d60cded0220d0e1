// Package network describes sorting networks, for the kernels and for the program that writes them.
// Every comparator puts the smaller key first, so padding with the largest key stays at the end.
package network

// A Comparator orders the keys in two slots.
type Comparator struct{ Low, High uint16 }

// Sort returns Batcher's odd-even merge sort for n slots, depth first so that it needs few registers.
func Sort(n int) []Comparator { return sortSlots(nil, slots(n)) }

// Merge returns Batcher's network that merges the two sorted halves of n slots.
func Merge(n int) []Comparator { return merge(nil, slots(n)[:n/2], slots(n)[n/2:]) }

// Clean returns the network that sorts a bitonic sequence in n slots, a power of two.
func Clean(n int) []Comparator { return clean(nil, slots(n)) }

func slots(n int) []uint16 {
	all := make([]uint16, n)
	for i := range all {
		all[i] = uint16(i)
	}
	return all
}

func sortSlots(net []Comparator, s []uint16) []Comparator {
	if len(s) < 2 {
		return net
	}
	a, b := s[:len(s)/2], s[len(s)/2:]
	return merge(sortSlots(sortSlots(net, a), b), a, b)
}

// merge takes runs of any lengths (Knuth, The Art of Computer Programming, 5.3.4).
func merge(net []Comparator, a, b []uint16) []Comparator {
	switch {
	case len(a) == 0 || len(b) == 0:
		return net
	case len(a) == 1 && len(b) == 1:
		return append(net, Comparator{a[0], b[0]})
	}
	net = merge(net, everyOther(a), everyOther(b))
	net = merge(net, everyOther(a[1:]), everyOther(b[1:]))
	both := append(a[:len(a):len(a)], b...)
	for i := 1; i+1 < len(both); i += 2 {
		net = append(net, Comparator{both[i], both[i+1]})
	}
	return net
}

func everyOther(s []uint16) []uint16 {
	kept := make([]uint16, (len(s)+1)/2)
	for i := range kept {
		kept[i] = s[2*i]
	}
	return kept
}

func clean(net []Comparator, s []uint16) []Comparator {
	half := len(s) / 2
	if half == 0 {
		return net
	}
	for i := range half {
		net = append(net, Comparator{s[i], s[half+i]})
	}
	return clean(clean(net, s[:half]), s[half:])
}
