package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// A timeUnit is a unit of time, as its number of seconds.
type timeUnit int

const (
	noUnit  timeUnit = 0
	seconds timeUnit = 1
	minutes timeUnit = 60
	hours   timeUnit = 60 * 60
	days    timeUnit = 24 * 60 * 60
)

// unitNames start with the name for messages and the name for --unit.
var unitNames = map[timeUnit]string{
	seconds: "seconds s second sec secs seg segundos sek sekunden secondes secondi sn saniye с сек 秒 초 ثانية",
	minutes: "minutes min minute mins minuto minutos minuten minuti mn dk dak dakika мин минут минуты 分 分钟 분 " +
		"دقيقة دقائق",
	hours: "hours h hour hr hrs hora horas std stunde stunden heure heures saat ч час часа часов часы 小时 時間 시간 " +
		"ساعة ساعات",
	days: "days d day dias tage arbeitstage werktage workdays jours giorni gün дн дней 天 أيام",
}

var unitsByName = func() map[string]timeUnit {
	byName := make(map[string]timeUnit)
	for unit, names := range unitNames {
		for _, name := range strings.Fields(names + " " + Fold(names)) {
			byName[name] = unit
		}
	}
	return byName
}()

func (u timeUnit) String() string { return strings.Fields(unitNames[u])[0] }

func (u timeUnit) short() string { return strings.Fields(unitNames[u])[1] }

// unitOf returns the unit that a folded word names, or noUnit.
func unitOf(word string) timeUnit { return unitsByName[word] }

// unitSpelt is unitOf for a cell that holds nothing else: "min", "(Min.)".
func unitSpelt(text string) timeUnit {
	if text == "" {
		return noUnit
	}
	if unit := unitOf(text); unit != noUnit {
		return unit
	}
	if words := wordsOf(text); len(words) == 1 {
		return unitOf(words[0])
	}
	return noUnit
}

// cutSuffix parts "12 min" into "12" and "min". Text that does not start with a number comes back whole.
func cutSuffix(text string) (number, suffix string) {
	if text == "" || !isDigit(text[0]) || isDigit(text[len(text)-1]) {
		return text, ""
	}
	end := strings.LastIndexAny(text, digits) + 1
	if !looksNumeric(text[:end]) {
		return text, ""
	}
	return text[:end], strings.TrimFunc(text[end:], isBlank)
}

// cutUnit parts "12 min" into "12" and minutes. Any other text comes back whole, as do names such as "3D".
func cutUnit(text string) (number string, unit timeUnit) {
	number, suffix := cutSuffix(text)
	if suffix == "" || len(suffix) == 1 && len(number)+1 == len(text) && unicode.IsUpper(rune(suffix[0])) {
		return text, noUnit
	}
	if unit = unitSpelt(suffix); unit == noUnit {
		return text, noUnit
	}
	return number, unit
}

// looksLikeTime holds for a number or a duration, with or without a unit of time.
func looksLikeTime(text string) bool {
	number, _ := cutUnit(text)
	return looksNumeric(number)
}

// A statedUnit is a unit with the cell that states it, and that cell as a message quotes it.
type statedUnit struct {
	unitLabel
	row, column int
	quoted      string
}

// or returns the other where s states nothing.
func (s statedUnit) or(other statedUnit) statedUnit {
	if s.isStated() || !other.isStated() {
		return s
	}
	return other
}

// A converter reads times that may state their unit. Without a target, all must state the same.
type converter struct {
	*Reading
	numbers       notation
	target        timeUnit
	digitsAreBare bool // no heading or number format states a unit, so a plain number has none

	first     statedUnit // the first unit that was stated
	typed     statedUnit // the first that was typed after a number
	bare      bool       // some time has no unit
	converted timeUnit   // the target, once a time has been converted to it

	firstOf [timeForms]statedUnit // by form
	// underMinutes is the first time that is read as h:mm though its heading suggests m:ss.
	underMinutes statedUnit
	hasSeconds   bool // some h:mm:ss is no whole number of minutes

	fullLength int // of a row that is not cut short; 0 until it is needed
}

// addTo reads the time in row i and column j of the file, and appends it to m.
func (c *converter) addTo(m *matrix, i, j int) error {
	g := c.grid
	row, column := c.at(i, j)
	text := g.cell(row, column)
	if c.digitsAreBare && isShortInteger(text) { // nearly all the cells of a large file
		a := integerAmount(text)
		c.bare = c.bare || a.ticks != 0
		return g.faultAt(row, column, m.add(a))
	}
	if c.isSkip(row, column, text) {
		m.hasGaps = true
		return m.add(amount{})
	}
	if text == "" {
		return g.errorAt(row, column, "the time is missing, as the row ends early: "+
			"give every job a time on every machine, or a dash where it skips one")
	}
	number, typed := cutUnit(text)
	stated := c.unitOfTime(i, j, statedUnit{unitLabel: unitLabel{unit: typed}, row: row, column: column})
	a, err := c.numbers.timeUnder(stated.unitLabel, row, column, number)
	switch {
	case err != nil, a.ticks == 0:
	case a.spelling > plainNumber: // h:mm needs no unit
		c.noteClock(a, stated, row, column)
		a, err = c.convert(a, noUnit)
	default:
		if typed != noUnit {
			c.typed = cmp.Or(c.typed, stated)
		}
		c.bare = c.bare || stated.unit == noUnit
		c.firstOf[stated.form] = cmp.Or(c.firstOf[stated.form], stated)
		g.noteMark(row, column, number)
		if err := c.checkMixed(stated); err != nil {
			return err
		}
		a, err = c.convert(a, stated.unit)
	}
	if err == nil {
		err = m.add(a)
	}
	return g.faultAt(row, column, err)
}

// faultAt completes an error that continues a sentence about a cell. It passes nil on.
func (g *grid) faultAt(row, column int, err error) error {
	if err == nil {
		return nil
	}
	return &cellError{row, column, fmt.Errorf("%s: %s %w", g.place(row, column), quote(g.cell(row, column)), err)}
}

// unitOfTime goes by the cell's text, then by its number format, and then by its heading. own holds the first.
func (c *converter) unitOfTime(i, j int, own statedUnit) statedUnit {
	own.unit = cmp.Or(own.unit, unitSpelt(c.grid.format(own.row, own.column).unit))
	if own.unit == noUnit && c.unitAt != nil {
		return c.unitAt(i, j)
	}
	return own
}

// noteClock looks for m:ss that is read as h:mm, as a spreadsheet stores it when it is typed.
func (c *converter) noteClock(a amount, stated statedUnit, row, column int) {
	c.hasSeconds = c.hasSeconds || a.decimals > 0 || a.ticks%int64(minutes) != 0
	isSmallUnit := stated.unit == minutes || stated.unit == seconds
	hasHours := strings.Count(c.grid.cell(row, column), ":") > 1
	if isSmallUnit && a.ticks >= int64(hours) || stated.form == minutesClock && hasHours {
		c.underMinutes = cmp.Or(c.underMinutes, statedUnit{row: row, column: column, quoted: c.quote(stated)})
	}
}

// clockDoubts returns a warning if the clock times may well be minutes and seconds.
func (c *converter) clockDoubts() []string {
	at := c.underMinutes
	if at.quoted == "" || c.hasSeconds {
		return nil
	}
	return []string{fmt.Sprintf("%s: %s is read as hours and minutes, though %s suggests minutes and seconds: "+
		"write 1 min 20 s as 0:01:20, or else head the times (h:mm)",
		c.grid.place(at.row, at.column), quote(c.grid.cell(at.row, at.column)), at.quoted)}
}

func (c *converter) convert(a amount, unit timeUnit) (amount, error) {
	if c.target == noUnit {
		return a, nil
	}
	if a.spelling > plainNumber {
		a.spelling, unit, c.converted = plainNumber, seconds, c.target
	}
	if unit == noUnit || unit == c.target {
		return a, nil
	}
	c.converted = c.target
	return a.times(float64(unit), float64(c.target))
}

func (c *converter) checkMixed(stated statedUnit) error {
	if stated.unit == noUnit || stated.unit == c.first.unit || c.target != noUnit {
		return nil
	}
	if c.first.unit == noUnit {
		c.first = stated
		return nil
	}
	return mixedUnits{c.grid.errorAt(stated.row, stated.column,
		"%s is in %s, but a time before it is in %s: give --unit %s to convert them to one unit",
		c.quote(stated), stated.unit, c.first.unit, min(stated.unit, c.first.unit).short())}
}

// mixedUnits hides its cell from the advice to leave a row or a column out.
type mixedUnits struct{ error }

// checkUnconverted refuses a unit such as weeks, unless all the times are left as they are.
func (c *converter) checkUnconverted() error {
	stated := c.firstOf[unconvertedUnit]
	if !stated.isStated() || c.target == noUnit && c.first.unit == noUnit {
		return nil
	}
	return c.grid.errorAt(stated.row, stated.column, "%s %v", c.quote(stated), errUnconverted)
}

var errUnconverted = errors.New("is in a unit that cannot be converted: write it in seconds, minutes, hours or days")

// checkBare refuses "2 h" among bare numbers, since people type a unit where it differs from the usual one.
func (c *converter) checkBare() error {
	if c.typed.unit == noUnit || !c.bare || c.target != noUnit {
		return nil
	}
	return c.grid.errorAt(c.typed.row, c.typed.column,
		"%s is not a time like the others, which state no unit: give their unit with --unit", c.quote(c.typed))
}

func (c *converter) quote(stated statedUnit) string {
	return cmp.Or(stated.quoted, quote(c.grid.cell(stated.row, stated.column)))
}
