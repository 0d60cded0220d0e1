// Package display puts tables, pictures, prose and progress in front of the user:
// as rich output in a GoNB notebook, and as text anywhere else.
package display

import (
	"encoding/base64"
	"fmt"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// A Bundle is one output in several forms, of which a front end shows the richest that it trusts.
type Bundle struct {
	Text string // always set
	HTML string
	SVG  string
	PNG  []byte

	// Complete is set in a draft, which lacks a form that is slow to make. It returns the whole bundle.
	Complete func() Bundle
}

// Completed returns the bundle with all its forms.
func (b Bundle) Completed() Bundle {
	if b.Complete == nil {
		return b
	}
	return b.Complete()
}

// InNotebook reports whether the program is a cell of a GoNB notebook.
func InNotebook() bool { return gonbui.IsNotebook }

// Send shows a bundle in the notebook, or prints its text to standard output.
func Send(bundle Bundle) {
	if hold(bundle) {
		return
	}
	if !InNotebook() {
		fmt.Println(bundle.Text)
		return
	}
	publish(bundle.Completed(), "")
}

// publish replaces the output with this id, or adds one if the id is new or empty.
func publish(bundle Bundle, id string) {
	gonbui.SendData(&protocol.DisplayData{Data: bundle.forms(), DisplayID: id})
	gonbui.Sync() // a cell that exits first loses the output
}

func (b Bundle) forms() map[protocol.MIMEType]any {
	forms := map[protocol.MIMEType]any{protocol.MIMETextPlain: b.Text}
	if b.HTML != "" {
		// The classes keep MathJax from reading a user's dollar signs as a formula.
		forms[protocol.MIMETextHTML] = `<div class="tex2jax_ignore mathjax_ignore">` + b.HTML + `</div>`
	}
	if b.SVG != "" {
		forms[protocol.MIMEImageSVG] = b.SVG
	}
	if len(b.PNG) > 0 {
		forms[protocol.MIMEImagePNG] = base64.StdEncoding.EncodeToString(b.PNG)
	}
	return forms
}
