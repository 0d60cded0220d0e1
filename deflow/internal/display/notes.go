package display

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
)

// notes is where warnings and remarks go outside a notebook.
var notes = struct {
	sync.Mutex
	io.Writer
}{Writer: os.Stderr}

// SendNotesTo redirects what [Warn] and [Remark] write outside a notebook, until restore is called.
func SendNotesTo(w io.Writer) (restore func()) {
	notes.Lock()
	defer notes.Unlock()
	before := notes.Writer
	notes.Writer = w
	return func() { SendNotesTo(before) }
}

// Warn tells the user of a doubt: as a notice in a notebook, and elsewhere as a line on standard error
// that starts with "warning:".
func Warn(text string) {
	note(callout("deflow-warning", "Warning", amber, text), "warning: "+text)
}

// Remark tells the user something in passing: in small print in a notebook, and elsewhere on standard error.
func Remark(text string) {
	small := `<div class="deflow-remark" style="opacity:0.7;font-size:0.9em">` + escape(text) + "</div>"
	note(Bundle{Text: printable(text), HTML: small}, text)
}

func note(rich Bundle, line string) {
	if InNotebook() {
		Send(rich)
		return
	}
	notes.Lock()
	defer notes.Unlock()
	fmt.Fprintln(notes.Writer, printable(strings.ReplaceAll(line, "\n", " ")))
}
