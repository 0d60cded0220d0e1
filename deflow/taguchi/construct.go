package taguchi

// A column holds a level, counted from 0, for each row.
type column struct {
	levels int
	cells  []int
}

func newColumn(rows, levels int, cell func(row int) int) column {
	c := column{levels, make([]int, rows)}
	for row := range c.cells {
		c.cells[row] = cell(row)
	}
	return c
}

// An array is a set of columns of which any two hold every pair of levels equally often.
type array []column

func (a array) rows() int { return len(a[0].cells) }

// linear is the construction of Rao and Hamming: the rows are all vectors over the field of
// q elements, and the columns all linear forms up to a multiple, in Taguchi's order.
func linear(rows, q int) array {
	f := newField(q)
	var a array
	for lead := 1; lead < rows; lead *= q {
		for form := lead; form < 2*lead; form++ {
			a = append(a, newColumn(rows, q, func(row int) int {
				sum := 0
				for coefficients, unit := form, rows/q; coefficients > 0; coefficients, unit = coefficients/q, unit/q {
					sum = f.add(sum, f.mul(coefficients%q, row/unit%q))
				}
				return sum
			}))
		}
	}
	return a
}

// paley builds the two-level array of Plackett and Burman from the squares in the field of rows−1 elements.
func paley(rows int) array {
	f := newField(rows - 1)
	a := make(array, rows-1)
	for shift := range a {
		a[shift] = newColumn(rows, 2, func(row int) int {
			if row == 0 {
				return 0
			}
			if x := f.add(row-1, shift); x == 0 || f.square(x) {
				return 1
			}
			return 0
		})
	}
	return a
}

// develop builds an array from a square difference scheme, in which the differences of any two columns
// take every element of the field equally often. The first column says which row of the scheme a row came from.
func develop(rows, q int, scheme func(i, j int) int) array {
	f, size := newField(q), rows/q
	a := array{newColumn(rows, size, func(row int) int { return row / q })}
	for j := range size {
		a = append(a, newColumn(rows, q, func(row int) int { return f.add(scheme(row/q, j), row%q) }))
	}
	return a
}

// projected develops the multiplication table of a larger field of the same characteristic, cut to its low digits.
func projected(rows, q int) array {
	large := newField(rows / q)
	return develop(rows, q, func(i, j int) int { return large.mul(i, j) % q })
}

// quadratic is the array of 2q² rows, for an odd prime q, of Addelman and Kempthorne.
func quadratic(rows, q int) array { return develop(rows, q, quadraticScheme(q)) }

// quadraticScheme has four blocks. The difference of a left and a right column is a constant plus a square in
// the upper half, and the same constant plus a non-square in the lower, so that the halves complete each other.
func quadraticScheme(q int) func(i, j int) int {
	f := newField(q)
	nonSquare, quarter := f.exp[1], f.inverse(4%q)
	return func(i, j int) int {
		x, y := i%q, j%q
		switch lower, right := i >= q, j >= q; {
		case lower && right:
			return (nonSquare*(x*y+x*x) + (nonSquare-1)*quarter*y*y) % q
		case lower:
			return (x*y + (q+1-f.inverse(nonSquare))*quarter*y*y) % q
		case right:
			return (x*y + x*x) % q
		}
		return x * y % q
	}
}

// tripled is the array of 2q³ rows, from the Kronecker sum of the quadratic scheme and a multiplication table.
func tripled(rows, q int) array {
	scheme := quadraticScheme(q)
	return develop(rows, q, func(i, j int) int { return (scheme(i/q, j/q) + i*j) % q })
}

// twelve is the array of 36 rows. No formula gives its scheme: this is the first in lexical order,
// found by backtracking.
func twelve(rows, q int) array {
	scheme := [...]string{
		"000000000000", "000011112222", "000102221112", "001220120121", "010221202011", "012012020211",
		"012120012102", "012202111020", "021020211210", "021102102201", "021211021002", "022111200120",
	}
	return develop(rows, q, func(i, j int) int { return int(scheme[j][i] - '0') })
}

// factorial holds every combination of the levels once.
func factorial(levels ...int) array {
	rows := 1
	for _, count := range levels {
		rows *= count
	}
	a, unit := make(array, len(levels)), rows
	for i, count := range levels {
		unit /= count
		a[i] = newColumn(rows, count, func(row int) int { return row / unit % count })
	}
	return a
}

// replace returns the array with one column replaced by the columns of inner, which has a row for each of its levels.
func (a array) replace(index int, inner array) array {
	replaced := append(array{}, a[:index]...)
	for _, c := range inner {
		levelIn := func(row int) int { return c.cells[a[index].cells[row]] }
		replaced = append(replaced, newColumn(a.rows(), c.levels, levelIn))
	}
	return append(replaced, a[index+1:]...)
}

// split returns the array that best replaces a column of many levels when a factor needs only a divisor of them.
func split(many, few int) array {
	switch {
	case many == 12 && few == 2:
		return paley(12)
	case many == 8 && few == 4:
		return projected(8, 2)
	case many == 16 && few == 8:
		return projected(16, 2)
	case (many == 18 || many == 50) && few != many/2:
		q := newField(many / 2).prime
		if 2*q%few == 0 {
			return quadratic(many, q)
		}
	}
	for power := few; power <= many; power *= few {
		if power == many {
			return linear(many, few)
		}
	}
	return factorial(few, many/few)
}
