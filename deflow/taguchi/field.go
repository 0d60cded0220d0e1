package taguchi

// A field is the Galois field of prime^power elements. An element's digits in base prime are
// the coefficients of a polynomial.
type field struct {
	size, prime int
	exp, log    []int // powers of a primitive element, and their inverse
}

// newField returns the field whose size, a prime power, is given.
func newField(size int) field {
	f := field{size: size, prime: 2, log: make([]int, size)}
	for size%f.prime != 0 {
		f.prime++
	}
	// Try each rule x^power = rest until the powers of x pass through every element.
	for rest := 1; len(f.exp) != size-1; rest++ {
		if rest%f.prime == 0 {
			continue // x would have no inverse
		}
		f.exp = []int{1}
		for next := f.timesX(1, rest); next != 1; next = f.timesX(next, rest) {
			f.log[next] = len(f.exp)
			f.exp = append(f.exp, next)
		}
	}
	return f
}

func (f field) timesX(a, rest int) int {
	shifted := a * f.prime
	product := shifted % f.size
	for range shifted / f.size {
		product = f.add(product, rest)
	}
	return product
}

func (f field) add(a, b int) int {
	sum := 0
	for unit := 1; unit < f.size; unit *= f.prime {
		sum += (a/unit + b/unit) % f.prime * unit
	}
	return sum
}

func (f field) mul(a, b int) int {
	if a == 0 || b == 0 {
		return 0
	}
	return f.exp[(f.log[a]+f.log[b])%(f.size-1)]
}

func (f field) inverse(a int) int { return f.exp[(f.size-1-f.log[a])%(f.size-1)] }

// square reports whether a is the square of a non-zero element, in a field of odd size.
func (f field) square(a int) bool { return a != 0 && f.log[a]%2 == 0 }
