package formats

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/xlsx"
)

// A setupFile is what Options.Setups names. It is read once, however often a shop gets other options.
type setupFile struct {
	source string // as Options.Setups has it after reading: an absolute path, with any sheet
	path   string
	sheet  string // that the user chose, or ""
	name   string // without its folder
	tables []setupTable
}

// withSetupTables returns the options with their file of setups read.
func (o Options) withSetupTables() (Options, error) {
	if o.Setups == o.setupFile.source {
		return o, nil
	}
	var f setupFile
	f.path, f.sheet, _ = CutName(o.Setups)
	f.name = filepath.Base(f.path)
	data, err := readLimited(f.path)
	if err == nil {
		err = f.read(data)
	}
	if err == nil {
		f.path, err = filepath.Abs(f.path)
	}
	if err != nil {
		return o, fmt.Errorf("the setups from %s: %w", o.Setups, err)
	}
	f.source = f.path + reasonIf(f.sheet != "", "#"+f.sheet)
	o.Setups, o.setupFile = f.source, f
	return o, nil
}

// holds reports whether a sheet of the workbook at a path is the one with the setups, and so no shop.
func (f setupFile) holds(path, sheet string) bool {
	absolute, err := filepath.Abs(path)
	return err == nil && absolute == f.path && f.sheet != "" && Fold(f.sheet) == Fold(sheet)
}

var errNoSetups = errors.New("it holds no setups: give a table with the same jobs or families down its side and " +
	"along its top, or with the columns from, to and time")

func (f *setupFile) read(data []byte) (err error) {
	if isZip(data) {
		err = f.readWorkbook(data)
	} else {
		err = f.readText(data)
	}
	if err == nil && len(f.tables) == 0 {
		return errNoSetups
	}
	return err
}

func (f *setupFile) readText(data []byte) error {
	text, _, err := Decode(data)
	if err != nil {
		return err
	}
	if f.sheet != "" || isJSON(text) {
		return errors.New("give a CSV file, or an xlsx file with any sheet after a #")
	}
	g := &grid{}
	if err := g.split(text); err != nil {
		return err
	}
	f.tables, err = g.setupTables(f.name)
	return err
}

func (f *setupFile) readWorkbook(data []byte) error {
	book, err := xlsx.Open(data)
	if err != nil {
		return err
	}
	if f.sheet != "" && !slices.Contains(foldAll(book.Sheets), Fold(f.sheet)) {
		return fmt.Errorf("it has no such sheet: choose from %s", strings.Join(book.Sheets, ", "))
	}
	for sheet, name := range book.Sheets {
		if f.sheet != "" && Fold(f.sheet) != Fold(name) {
			continue
		}
		g := &grid{origin: fromWorkbook}
		if err := g.fill(book, sheet); err != nil {
			return err
		}
		if g.isNotes() && len(book.Sheets) > 1 && f.sheet == "" {
			continue
		}
		tables, err := g.setupTables(fmt.Sprintf("%s, sheet %q", f.name, name))
		if err != nil {
			advice := reasonIf(f.sheet == "" && len(book.Sheets) > 1, "; or choose a sheet, as in "+f.name+"#Setups")
			return fmt.Errorf("sheet %q: %w%s", name, err, advice)
		}
		for _, table := range tables {
			table.titles, table.unit = append(table.titles, name), cmp.Or(table.unit, unitLabelIn(name))
			f.tables = append(f.tables, table)
		}
	}
	return nil
}

// A direction says whether a label stands for the job before a setup or the job after it.
type direction int

const (
	noDirection direction = 0
	fromJob     direction = 1
	toJob       direction = -1
)

const (
	fromRows    = "from the row's to the column's"
	fromColumns = "from the column's to the row's"
)

// directionsIn returns those that a label has, in its order: two for "from \ to".
func directionsIn(label string) (found []direction) {
	for _, word := range wordsOf(label) {
		switch {
		case fromWords.has(word):
			found = append(found, fromJob)
		case toWords.has(word):
			found = append(found, toJob)
		}
	}
	return slices.Compact(found)
}

// directionOf returns the one direction of a label such as "From colour", or noDirection.
func directionOf(label string) direction {
	found := directionsIn(label)
	// In "Tempo de setup", "de" is no direction.
	if len(found) != 1 || timeWords.hasAny(wordsOf(label)) || setupStems.occursIn(label) {
		return noDirection
	}
	return found[0]
}

// setupTables reads a list of setups, or square tables one below the other.
func (g *grid) setupTables(what string) (tables []setupTable, err error) {
	for row := range min(len(g.rows), headRows) {
		if list, ok := g.setupListAt(row); ok {
			return list.tables(what)
		}
	}
	for s := (square{grid: g, header: none}); ; {
		found, err := s.next()
		if err != nil || !found {
			return tables, err
		}
		table, err := s.table()
		if err != nil {
			return nil, err
		}
		table.what = what
		if tables != nil || g.nextNumbers(s.end) < len(g.rows) {
			table.what += ", " + g.line(s.first)
		}
		tables = append(tables, table)
	}
}

// A square is a table of setups with its titles, and perhaps with the same names down its side and along its top.
type square struct {
	*grid
	top, header, first, end int // rows: of its titles, of its names or none, and of its times
	side                    int // the column of its names, or none
	columns                 []int
}

// next moves on to the next square.
func (s *square) next() (found bool, err error) {
	g := s.grid
	if s.header != none && s.startsAnother(s.end, s.side, s.columns[0]) {
		s.first = s.end
		s.end = min(s.first+len(s.columns), len(g.rows))
		return true, s.checkNames()
	}
	*s = square{grid: g, top: s.end, header: none, side: none}
	for s.first = s.top; s.first < len(g.rows); s.first++ {
		if s.takeHeader(s.first) {
			return true, s.checkNames()
		}
		shape := g.shape(s.first)
		if shape.numeric > 0 && shape.numeric >= shape.texts() && !s.isTitle(s.first) {
			break
		}
	}
	if s.first == len(g.rows) {
		return false, nil
	}
	s.columns, s.end = g.filled(s.first), g.endOfRun(s.first)
	isName := func(cell string) bool { return !looksLikeTime(cell) && !isDash(cell) }
	if slices.ContainsFunc(g.cells(s.first, s.columns), isName) {
		return false, g.errorAt(s.first, s.columns[0], "the names down the side of the table are not those "+
			"along its top: give it the same jobs or families both ways, or the columns from, to and time")
	}
	s.end = max(s.end, s.first+1)
	if width := len(s.columns); (s.end-s.first)%width != 0 {
		return false, g.errorAt(s.first, s.columns[0], "the table is %d × %d: "+
			"give it a row and a column for each job", s.end-s.first, width)
	}
	return true, nil
}

// isTitle holds for "Machine 2", as spaces cut it.
func (s *square) isTitle(row int) bool {
	return s.shape(row).filled == 2 && memberOf(s.sentence(row)) == machineRole && s.separator == spaces
}

// takeHeader makes a row the header if most of its names stand down a column of the rows below it.
func (s *square) takeHeader(row int) bool {
	const mostBefore = 3 // columns in front of the times: the names, a machine, and "from"
	if row+1 == len(s.rows) || s.breadth(row+1) == 0 && s.breadth(row+2) == 0 {
		return false
	}
	left := min(s.firstFilled(row), s.firstFilled(row+1))
	for side := left; side < left+mostBefore; side++ {
		columns := slices.DeleteFunc(s.filled(row), func(column int) bool {
			return column <= side || isAside(s.cell(row, column)) && s.contentAt(row+1, column) == someWords
		})
		top := s.namesIn(s.cells(row, columns))
		end := row + 1
		for end < len(s.rows) && s.cell(end, side) != "" && !s.endsSquare(end, row, len(top), side) {
			end++
		}
		_, lacking := placesOf(top, s.namesIn(s.columnCells(span(row+1, end), side)))
		known := len(slices.Compact(slices.Sorted(slices.Values(top)))) - len(lacking)
		// Bare times have their like down the side by chance, so numbers must all match, under a corner that is none.
		isChance := !slices.ContainsFunc(top, func(name string) bool { return !looksLikeTime(name) }) &&
			slices.ContainsFunc(s.cells(row, []int{left, side}), func(cell string) bool {
				return looksLikeTime(cell) || isDash(cell)
			})
		if len(top) > 0 && 2*known >= min(len(top), end-row-1) && known > 0 && !isChance {
			s.header, s.first, s.end, s.side, s.columns = row, row+1, end, side, columns
			return true
		}
	}
	return false
}

// endsSquare holds for a row with no times that is not needed to fill the square, and for the header of the next.
func (s *square) endsSquare(row, header, size, side int) bool {
	isNext := s.cell(row, side+1) == s.cell(header, side+1) && s.cell(row, side+size) == s.cell(header, side+size)
	isNext = isNext || s.startsAnother(row, side, side+1) && s.cell(row, side-1) != s.cell(header+1, side-1)
	return row > header+size && (s.width(row) <= side+1 || s.breadth(row) == 0 || isNext || s.followsGap(row))
}

// startsAnother holds for a row of setups with its machine in front, as several squares under one header have.
func (s *square) startsAnother(row, side, times int) bool {
	first := s.cell(row, times)
	hasTwoLabels := s.cell(row, side-1) != "" && s.cell(row, side) != ""
	return hasTwoLabels && (first == "" || isDash(first) || looksLikeTime(first))
}

// above returns the rows of the titles and the header.
func (s *square) above() []int {
	if s.header == none {
		return span(s.top, s.first)
	}
	return span(s.top, s.header+1)
}

// namesIn returns labels without the direction that all of them start with, as in "to Red" and "to Blue".
func (s *square) namesIn(labels []string) []string {
	if directionOfAll(labels) == noDirection {
		return labels
	}
	names := make([]string, len(labels))
	for i, label := range labels {
		_, names[i], _ = strings.Cut(label, " ")
	}
	return names
}

func directionOfAll(labels []string) (shared direction) {
	for i, label := range labels {
		word, _, more := strings.Cut(label, " ")
		if !more || i > 0 && directionOf(word) != shared {
			return noDirection
		}
		shared = directionOf(word)
	}
	return shared
}

func (s *square) sideLabels() []string { return s.columnCells(span(s.first, s.end), s.side) }
func (s *square) topLabels() []string  { return s.cells(s.header, s.columns) }

// checkNames refuses a table that has other names down its side than along its top, and a row with too many cells.
func (s *square) checkNames() error {
	side, top := s.namesIn(s.sideLabels()), s.namesIn(s.topLabels())
	_, sideErr := s.grid.checkNames("name", side, func(i int) (int, int) { return s.first + i, s.side })
	_, topErr := s.grid.checkNames("name", top, func(i int) (int, int) { return s.header, s.columns[i] })
	if err := cmp.Or(sideErr, topErr); err != nil {
		return err
	}
	_, onlySide := placesOf(side, top)
	_, onlyTop := placesOf(top, side)
	if lone := slices.Concat(onlySide, onlyTop); lone != nil {
		return s.errorAt(s.header, s.side, "the table is %d × %d, and has %s only down its side or only "+
			"along its top: give it the same names both ways", len(side), len(top), few(lone))
	}
	last := s.columns[len(s.columns)-1]
	for row := s.first; row < s.end; row++ {
		if s.width(row) > s.width(s.header) || s.origin == fromText && s.length(row) <= last {
			return s.errorAt(row, s.side, "the row does not have %d setups: give it one under each name", len(top))
		}
	}
	return nil
}

func (s *square) table() (setupTable, error) {
	t := setupTable{how: fromRows}
	t.patch = patch{grid: s.grid, height: s.end - s.first, width: len(s.columns)}
	t.at = func(i, j int) (int, int) { return s.first + i, s.columns[j] }
	if s.header != none {
		t.from, t.to = s.namesIn(s.sideLabels()), s.namesIn(s.topLabels())
		for column := s.side; column >= 0; column-- {
			t.titles = append(t.titles, listOfOne(s.cell(s.header, column))...)
			if column < s.side {
				t.titles = append(t.titles, listOfOne(s.cell(s.first, column))...)
			}
		}
	}
	for _, row := range slices.Backward(s.above()) {
		if row != s.header {
			t.titles = append(t.titles, s.sentence(row))
		}
	}
	for _, title := range t.titles {
		t.unit = cmp.Or(t.unit, unitLabelIn(title))
	}
	rows, doubt, err := s.directionOfRows()
	if rows == toJob {
		at := t.at
		t.at, t.from, t.to, t.how = func(i, j int) (int, int) { return at(j, i) }, t.to, t.from, fromColumns
		if t.height != t.width {
			return t, s.errorAt(s.first, s.columns[0], "give each machine's table a title of its own")
		}
	}
	if doubt != "" {
		t.doubts = []string{fmt.Sprintf("the setups were taken to run %s, as %s: "+
			`write "from \ to" in the corner if a row is the job before, or else "to \ from"`, t.how, doubt)}
	}
	return t, err
}

// directionOfRows tells what the rows stand for, from every label that speaks of it. With none they are "from".
func (s *square) directionOfRows() (rows direction, doubt string, err error) {
	var signs []direction
	for _, row := range s.above() {
		for _, column := range s.filled(row) {
			switch label := s.cell(row, column); {
			case row == s.header && column > s.side:
			case len(directionsIn(label)) > 1:
				signs = append(signs, rowsOfPair(label))
			case row != s.header && column > s.side && s.header != none: // above the columns
				signs = append(signs, -directionOf(label))
			}
		}
	}
	corner := noDirection
	if s.header != none {
		corner = directionOf(s.cell(s.header, s.side))
		signs = append(signs, directionOfAll(s.sideLabels()), -directionOfAll(s.topLabels()))
		for row := s.first; row < s.end; row++ {
			signs = append(signs, directionOf(s.cell(row, s.side-1)))
		}
	}
	from, to := slices.Contains(signs, fromJob), slices.Contains(signs, toJob)
	switch {
	case from && to:
		return 0, "", s.errorAt(s.first, s.columns[0], "the labels disagree on whether a row is the job before or "+
			`after a setup: leave only "from \ to" in the corner if it is before, or else "to \ from"`)
	case to:
		return toJob, "", nil
	case !from && corner == toJob: // which may head the names below it, or those beside it
		return toJob, "the corner says " + quote(s.cell(s.header, s.side)), nil
	}
	return fromJob, "", nil
}

// rowsOfPair reads a label with both directions. The first is the rows', unless the label points elsewhere, as
// "to → / from ↓" and "columns: from, rows: to" do.
func rowsOfPair(label string) direction {
	const rowWords vocabulary = " row rows linha linhas zeile zeilen "
	const columnWords vocabulary = " column columns coluna colunas spalte spalten "
	if strings.Contains(label, "↓") {
		label = strings.NewReplacer("↓", " rows ", "→", " columns ").Replace(label)
	}
	all := wordsOf(label)
	first := directionsIn(label)[0]
	rows, columns := slices.IndexFunc(all, rowWords.has), slices.IndexFunc(all, columnWords.has)
	if columns >= 0 && columns < rows {
		return -first
	}
	return first
}
