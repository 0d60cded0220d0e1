package display

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// Noncharacters mark the emphasis of a format until its arguments are in and escaped.
const (
	openStrong, closeStrong = "\ufdd0", "\ufdd1"
	openCode, closeCode     = "\ufdd2", "\ufdd3"
)

var emphasis = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\\*\\*[^*]+\\*\\*|`[^`]+`") })

// Prose formats paragraphs as fmt.Sprintf does. In the format, and never in an argument,
// **stars** make bold and `backquotes` make code. A blank line starts a paragraph.
func Prose(format string, args ...any) Bundle {
	marked := emphasis().ReplaceAllStringFunc(format, func(span string) string {
		if span[0] == '`' {
			return openCode + strings.Trim(span, "`") + closeCode
		}
		return openStrong + strings.Trim(span, "*") + closeStrong
	})
	text := fmt.Sprintf(marked, args...)
	plain := strings.NewReplacer(openStrong, "", closeStrong, "", openCode, "", closeCode, "")
	tags := strings.NewReplacer(
		openStrong, "<strong>", closeStrong, "</strong>",
		openCode, "<code>", closeCode, "</code>",
		"\n\n", "</p>"+paragraph, "\n", "<br>",
	)
	return Bundle{
		Text: Printable(plain.Replace(text)),
		HTML: `<div class="deflow-prose">` + paragraph + tags.Replace(escape(text)) + "</p></div>",
	}
}

const paragraph = `<p style="max-width:60em;margin:0.5em 0">`

// The colours of callouts, as red, green and blue.
const amber, red = "230,159,0", "213,60,40"

// Notice returns text that the reader must not miss.
func Notice(text string) Bundle { return callout("deflow-notice", "Note", amber, text) }

// Error returns an error as output. Its class, deflow-error, fails a headless run of the notebook.
func Error(err error) Bundle { return callout("deflow-error", "Error", red, err.Error()) }

// callout tints the page's own background and keeps its text colour, which suits light and dark themes alike.
func callout(class, heading, rgb, text string) Bundle {
	return Bundle{
		Text: heading + ": " + Printable(text),
		HTML: fmt.Sprintf(`<div class="%s" style="border-left:4px solid rgb(%s);background-color:rgba(%[2]s,0.14);`+
			`padding:0.6em 1em;margin:0.4em 0;max-width:58em;white-space:pre-wrap"><strong>%s:</strong> %s</div>`,
			class, rgb, heading, escape(text)),
	}
}

func escape(text string) string { return html.EscapeString(Printable(text)) }

// Printable replaces what a terminal would obey rather than show.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, text)
}
