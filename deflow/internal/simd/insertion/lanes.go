package insertion

// lanes drives one kernel. Each lane has its own job to insert, and its own position whose times count as
// zero, which is the same as leaving that job out. 16-bit sums saturate, so those below 65,535 are exact.
type lanes[T uint16 | uint32] struct {
	width  int
	spread uint32 // repeats a time across 32 bits, which is what loads broadcast for free
	kernel func(sequence []int, times []uint32, machines int, skipped, own, heads, tails, makespans, least []T)

	times                                        []uint32
	skipped, own, heads, tails, makespans, least []T
}

func (l *lanes[T]) allocate(s *Scanner) {
	vectors := func(count int) []T { return make([]T, count*l.width) }
	l.skipped, l.least = vectors(1), vectors(1)
	l.own, l.heads = vectors(s.machines), vectors(s.machines)
	l.tails, l.makespans = vectors(len(s.times)+s.machines), vectors(len(s.times)/s.machines+1)
	l.times = make([]uint32, len(s.times))
	for i, time := range s.times {
		l.times[i] = uint32(time) * l.spread
	}
}

func (l *lanes[T]) load(s *Scanner, lane, job, skipped int) {
	if l.times == nil {
		l.allocate(s)
	}
	l.skipped[lane] = T(skipped)
	for k, time := range s.row(job) {
		l.own[k*l.width+lane] = T(time)
	}
}

func (l *lanes[T]) scan(s *Scanner, sequence []int) {
	clear(l.heads)
	clear(l.tails[len(sequence)*len(l.heads):][:len(l.heads)])
	l.kernel(sequence, l.times, s.machines, l.skipped, l.own, l.heads, l.tails, l.makespans, l.least)
}

// move reads a lane's result. The places before and after the skipped job are one and the same.
func (l *lanes[T]) move(s *Scanner, lane, length int) Move {
	least, skipped := l.least[lane], int(l.skipped[lane])
	s.positions = s.positions[:0]
	for i := range length + 1 {
		switch {
		case l.makespans[i*l.width+lane] != least:
		case i <= skipped:
			s.positions = append(s.positions, i)
		case i > skipped+1:
			s.positions = append(s.positions, i-1)
		}
	}
	return Move{int64(least), s.positions}
}

func (l *lanes[T]) best(s *Scanner, sequence []int, job int) Move {
	l.load(s, 0, job, len(sequence))
	l.scan(s, sequence)
	return l.move(s, 0, len(sequence))
}

func (l *lanes[T]) firstBelow(s *Scanner, sequence, from []int, makespan int64) (int, Move) {
	for i := 0; ; i++ {
		lane := i % l.width
		if lane == 0 {
			for lane, position := range from[i:min(i+l.width, len(from))] {
				l.load(s, lane, sequence[position], position)
			}
			l.scan(s, sequence)
		}
		if int64(l.least[lane]) < makespan || i == len(from)-1 {
			return i, l.move(s, lane, len(sequence))
		}
	}
}
