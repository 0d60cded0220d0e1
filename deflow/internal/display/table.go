package display

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// A table past maxRows or maxColumns shows only its two ends.
const (
	maxRows, headRows       = 75, 15
	maxColumns, headColumns = 40, 20
	tailLength              = 5
	maxCellLength           = 300
	ellipsis                = "…"
)

// A column is ready to print: its name, and then its cells.
type column struct {
	cells   []string
	numeric bool
}

// Table returns a frame for reading: numbers rounded column by column, and the middle of a long frame left out.
func Table(df dataframe.DataFrame) Bundle {
	if df.Err != nil {
		return Error(df.Err)
	}
	if df.Ncol() == 0 {
		return Prose("The table is empty.")
	}
	rows, names := ends(df.Nrow(), maxRows, headRows), df.Names()
	var columns []column
	for _, index := range ends(df.Ncol(), maxColumns, headColumns) {
		if index < 0 {
			columns = append(columns, column{cells: strings.Fields(strings.Repeat(ellipsis+" ", len(rows)+1))})
			continue
		}
		columns = append(columns, readColumn(df, index, names[index], rows))
	}
	footer := ""
	if df.Nrow() == 0 || df.Nrow() > maxRows || df.Ncol() > maxColumns {
		footer = fmt.Sprintf("%d rows × %d columns", df.Nrow(), df.Ncol())
	}
	return Bundle{Text: textTable(columns, footer), HTML: htmlTable(columns, footer)}
}

// ends returns the indexes to show, with -1 for those left out.
func ends(count, most, head int) []int {
	var shown []int
	for i := 0; i < count; i++ {
		if count > most && i == head {
			shown, i = append(shown, -1), count-tailLength
		}
		shown = append(shown, i)
	}
	return shown
}

func readColumn(df dataframe.DataFrame, index int, name string, rows []int) column {
	result, numbers := column{cells: []string{oneLine(name)}}, map[int]float64{}
	for position, row := range rows {
		text := ellipsis
		if row >= 0 {
			cell := df.Elem(row, index)
			text, result.numeric = oneLine(frame.Text(cell)), cell.Type() == series.Float || cell.Type() == series.Int
			if cell.Type() == series.Float && !math.IsNaN(cell.Float()) && !math.IsInf(cell.Float(), 0) {
				numbers[position+1] = cell.Float()
			}
		}
		result.cells = append(result.cells, text)
	}
	places := decimals(numbers)
	for position, number := range numbers {
		result.cells[position] = rounded(number, places)
	}
	return result
}

// decimals returns the places that a column needs: the fewest that are exact, or else
// two, and more while the largest number would have under three significant digits.
func decimals(numbers map[int]float64) int {
	exact, largest := 0, 0.0
	for _, number := range numbers {
		_, fraction, _ := strings.Cut(strconv.FormatFloat(number, 'f', -1, 64), ".")
		exact, largest = max(exact, len(fraction)), max(largest, math.Abs(number))
	}
	if exact <= 4 {
		return exact
	}
	return min(max(2, 2-int(math.Floor(math.Log10(largest)))), 5)
}

// rounded never writes a small number, such as a p-value, as zero.
func rounded(number float64, places int) string {
	if size := math.Abs(number); size != 0 && size < math.Pow10(-places) || size >= 1e16 {
		return strconv.FormatFloat(number, 'g', 2, 64)
	}
	if number == 0 {
		number = 0 // drops the sign of -0
	}
	return strconv.FormatFloat(number, 'f', places, 64)
}

func oneLine(text string) string {
	text = strings.ReplaceAll(printable(text), "\n", " ")
	if letters := []rune(text); len(letters) > maxCellLength {
		return string(letters[:maxCellLength-1]) + ellipsis
	}
	return text
}

func textTable(columns []column, footer string) string {
	lines := make([]string, len(columns[0].cells))
	for _, c := range columns {
		width := 0
		for _, cell := range c.cells {
			width = max(width, utf8.RuneCountInString(cell))
		}
		if !c.numeric {
			width = -width
		}
		for row, cell := range c.cells {
			lines[row] += fmt.Sprintf("%*s  ", width, cell)
		}
	}
	for row, line := range lines {
		lines[row] = strings.TrimRight(line, " ")
	}
	if footer != "" {
		lines = append(lines, footer)
	}
	return strings.Join(lines, "\n")
}

// htmlTable leaves stripes and colours to the front end's theme.
func htmlTable(columns []column, footer string) string {
	var page strings.Builder
	writeRow := func(row int, tag string) {
		page.WriteString("<tr>")
		for _, c := range columns {
			style := ` style="text-align:left"`
			if c.numeric {
				style = ""
			}
			fmt.Fprintf(&page, "<%s%s>%s</%[1]s>", tag, style, escape(c.cells[row]))
		}
		page.WriteString("</tr>")
	}
	page.WriteString(`<table class="deflow-table" style="margin-left:0;text-align:right;table-layout:auto"><thead>`)
	writeRow(0, "th")
	page.WriteString("</thead><tbody>")
	for row := 1; row < len(columns[0].cells); row++ {
		writeRow(row, "td")
	}
	page.WriteString("</tbody></table>")
	if footer != "" {
		page.WriteString("<p><small>" + footer + "</small></p>")
	}
	return page.String()
}
