package simd

// Certain is the odds of a coin that always shows heads. Odds count in parts of it.
const Certain = 1 << 15

// coinState is eight xorshift128+ generators (Vigna 2017). One step of all eight makes 32 coins:
// the 16-bit quarters of the eight outputs, in order, each cut to 15 bits.
type coinState struct{ a, b [8]uint64 }

// Coins flips the biased coins of crossover.
type Coins struct {
	state   coinState
	kernels *kernels
}

// NewCoins seeds coins from a source of random words.
func NewCoins(level Level, random func() uint64) *Coins {
	c := &Coins{kernels: kernelsFor(level)}
	for lane := range c.state.a {
		c.state.a[lane], c.state.b[lane] = random(), random()|1
	}
	return c
}

// Flip fills a mask of words for each of the odds. A bit is set with probability odds/Certain.
func (c *Coins) Flip(masks []uint32, odds []uint16, words int) {
	masks = masks[:len(odds)*words]
	if c.kernels != nil {
		c.kernels.flip(&c.state, &masks[0], &odds[0], len(odds), words)
		return
	}
	for trial, chance := range odds {
		for w := range words {
			masks[trial*words+w] = c.state.flip(chance)
		}
	}
}

func (s *coinState) flip(odds uint16) (heads uint32) {
	const (
		quarters = 0x0001_0001_0001_0001
		together = 1<<48 | 1<<33 | 1<<18 | 1<<3 // moves the low bit of each quarter to bits 48 to 51
	)
	// Taking a coin from this leaves the quarter's top bit set exactly when the coin is below the odds.
	bias := (uint64(odds) + Certain - 1) * quarters
	for lane := range s.a {
		a, b := s.a[lane], s.b[lane]
		a ^= a << 23
		a ^= b ^ a>>18 ^ b>>5
		s.a[lane], s.b[lane] = b, a
		tops := (bias - (a+b)&((Certain-1)*quarters)) >> 15 & quarters
		heads = heads>>4 | uint32(tops*together>>48)<<28
	}
	return heads
}
