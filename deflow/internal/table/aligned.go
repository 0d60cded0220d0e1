package table

import (
	"bufio"
	"strings"
	"unicode"

	"github.com/go-gota/gota/series"
	"golang.org/x/text/width"
)

// A block is a column as it is printed: its heading first, and every cell padded to one width.
type block struct {
	cells []string
	width int
	right bool
}

func blocks(columns []series.Series, minWidth int, escapeText, escapeNumber func(string) string) []block {
	all := make([]block, len(columns))
	for i, column := range columns {
		b := block{cells: append([]string{column.Name}, Readable(column)...), right: numeric(column)}
		for row, cell := range b.cells {
			if b.right && row > 0 {
				b.cells[row] = escapeNumber(cell)
			} else {
				b.cells[row] = escapeText(oneLine(cell))
			}
		}
		b.cells, b.width = Pad(b.cells, minWidth, b.right)
		all[i] = b
	}
	return all
}

// Pad returns the cells at one width on a screen, and that width.
func Pad(cells []string, minWidth int, right bool) (padded []string, widest int) {
	widest = minWidth
	for _, cell := range cells {
		widest = max(widest, screenWidth(cell))
	}
	for _, cell := range cells {
		if padding := strings.Repeat(" ", widest-screenWidth(cell)); right {
			padded = append(padded, padding+cell)
		} else {
			padded = append(padded, cell+padding)
		}
	}
	return padded, widest
}

func joinRow(all []block, row int, separator string) string {
	cells := make([]string, len(all))
	for i, b := range all {
		cells[i] = b.cells[row]
	}
	return strings.Join(cells, separator)
}

// oneLine turns line ends, and the control characters that could drive a terminal, into spaces.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, text)
}

func screenWidth(text string) int {
	cells := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

func unchanged(text string) string { return text }

func writeText(w *bufio.Writer, columns []series.Series) {
	all := blocks(columns, 0, unchanged, unchanged)
	for row := range all[0].cells {
		put(w, strings.TrimRight(joinRow(all, row, "  "), " "), "\n")
	}
}

func writeMarkdown(w *bufio.Writer, columns []series.Series) {
	all := blocks(columns, 3, escapeMarkdown, unchanged)
	put(w, "| ", joinRow(all, 0, " | "), " |\n|")
	for _, b := range all {
		end := "- |"
		if b.right {
			end = ": |"
		}
		put(w, " ", strings.Repeat("-", b.width-1), end)
	}
	put(w, "\n")
	for row := 1; row < len(all[0].cells); row++ {
		put(w, "| ", joinRow(all, row, " | "), " |\n")
	}
}

func escapeMarkdown(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		switch {
		case r == '<':
			escaped.WriteString("&lt;")
		case r == '&':
			escaped.WriteString("&amp;")
		case strings.ContainsRune("\\`*_[]|~$", r):
			escaped.WriteString(`\` + string(r))
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

func writeLaTeX(w *bufio.Writer, columns []series.Series) {
	all := blocks(columns, 0, latexEscaper(), latexNumber)
	put(w, `\begin{tabular}{`)
	for _, b := range all {
		if b.right {
			put(w, "r")
		} else {
			put(w, "l")
		}
	}
	put(w, "}\n\\toprule\n", joinRow(all, 0, " & "), " \\\\\n\\midrule\n")
	for row := 1; row < len(all[0].cells); row++ {
		put(w, joinRow(all, row, " & "), " \\\\\n")
	}
	put(w, "\\bottomrule\n\\end{tabular}\n")
}

// latexEscaper also braces [ and *, which a rule or the end of the row above would take for its argument.
func latexEscaper() func(string) string {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, `~`, `\textasciitilde{}`, `^`, `\textasciicircum{}`,
		`<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
		`&`, `\&`, `%`, `\%`, `$`, `\$`, `#`, `\#`, `_`, `\_`, `{`, `\{`, `}`, `\}`,
		`[`, `{[}`, `]`, `{]}`, `*`, `{*}`,
		"×", `$\times$`, "−", `$-$`, "≤", `$\leq$`, "≥", `$\geq$`,
	).Replace
}

func latexNumber(text string) string {
	if strings.HasPrefix(text, "-") {
		text = "$-$" + text[1:]
	}
	return strings.Replace(text, "Inf", `$\infty$`, 1)
}
