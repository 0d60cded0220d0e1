package de

// An aliasTable draws an index by its weight, in constant time (Walker 1977, built as by Vose 1991).
type aliasTable []aliasColumn

type aliasColumn struct {
	own   int64 // the chance, in parts of 2^32, that the column stands for its own index
	other int   // what it stands for otherwise
}

func newAliasTable(weights []float64) aliasTable {
	const whole = 1 << 32
	var total float64
	for _, weight := range weights {
		total += weight
	}
	table := make(aliasTable, len(weights))
	var short, tall []int
	file := func(i int) {
		if table[i].own < whole {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	for i, weight := range weights {
		table[i] = aliasColumn{int64(weight / total * float64(len(weights)) * whole), i}
		file(i)
	}
	for len(short) > 0 && len(tall) > 0 {
		taker, giver := short[0], tall[0]
		short, tall = short[1:], tall[1:]
		table[taker].other = giver
		table[giver].own -= whole - table[taker].own
		file(giver)
	}
	return table
}

func (t aliasTable) pick(word uint64) int {
	i, rest := split(word, len(t))
	column := t[i]
	isOwn := int((int64(rest>>32) - column.own) >> 63)
	return column.other ^ (column.other^i)&isOwn
}
