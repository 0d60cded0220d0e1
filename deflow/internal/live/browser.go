package live

import (
	"context"
	"crypto/rand"
	_ "embed"
	"encoding/json"
	"sync"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/comms"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// controlsScript makes the sliders. GoNB has sliders too, but they block for ever where no browser answers, have no
// labels, and stay in a saved notebook. So only its channel to the page is used.
//
//go:embed controls.js
var controlsScript string

// GoNB's script gives up on a kernel that takes half a second to answer, so a busy machine needs several attempts.
const (
	attempts   = 3
	answerTime = 2 * time.Second
)

// A browser is the page of a notebook.
type browser struct {
	address  string // of the messages to and from the controls
	controls display.Spot
	spots    []display.Spot
	moves    chan move
	answered chan struct{}

	mutex  sync.Mutex
	stops  []int // how many each slider has
	serial int   // of the latest move
	closed bool
}

func newBrowser() *browser {
	b := &browser{
		address: "/deflow/" + rand.Text(), controls: display.NewSpot(),
		moves: make(chan move, 1), answered: make(chan struct{}, 1),
	}
	b.controls.Show(display.Bundle{}) // takes its place now, above the pictures
	return b
}

func (b *browser) show(outputs []display.Bundle) {
	for len(b.spots) < len(outputs) {
		b.spots = append(b.spots, display.NewSpot())
	}
	for i, spot := range b.spots {
		if i < len(outputs) {
			spot.Show(outputs[i])
		} else {
			spot.Show(display.Bundle{})
		}
	}
}

func (b *browser) open(ctx context.Context, sliders []Slider, places []int) <-chan move {
	if ctx.Err() != nil {
		return nil
	}
	b.stops = frame.Map(sliders, func(s Slider) int { return len(s.texts) })
	comms.Subscribe(b.address, func(_, message string) {
		if b.receive(message) {
			comms.Send(b.address, "here")
		}
	})
	b.controls.Show(controls(b.address, sliders, places))
	for attempt := range attempts {
		if attempt > 0 {
			comms.Start()
			gonbui.Sync()
		}
		select {
		case <-b.answered:
			return b.moves
		case <-ctx.Done():
			return nil
		case <-time.After(answerTime):
		}
	}
	return nil
}

// controls returns the output that makes the sliders. It shows nothing unless this program answers it.
func controls(address string, sliders []Slider, places []int) display.Bundle {
	type control struct {
		Label string
		Texts []string
		Place int
	}
	setup := struct {
		Address, Note string
		Sliders       []control
	}{Address: address, Note: "Other cells wait until you press Done, or leave the sliders alone for " + idleText + "."}
	for i, s := range sliders {
		setup.Sliders = append(setup.Sliders, control{s.label, s.texts, places[i]})
	}
	argument, _ := json.Marshal(setup) // cannot fail, and escapes "<", so that no label ends the script
	return display.Bundle{HTML: "<script>{\n" + controlsScript + "controls(" + string(argument) + ");\n}</script>"}
}

// receive takes a message from the controls, and reports whether it wants an answer.
// Messages arrive on goroutines of their own, in any order.
func (b *browser) receive(text string) (answer bool) {
	var message struct {
		move
		Ask bool
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.closed || json.Unmarshal([]byte(text), &message) != nil || !b.fits(message.Places) {
		return false
	}
	replace(b.answered, struct{}{})
	if message.Serial > b.serial {
		b.serial = message.Serial
		replace(b.moves, message.move)
	}
	return message.Ask
}

func (b *browser) fits(places []int) bool {
	if len(places) != len(b.stops) {
		return false
	}
	for i, place := range places {
		if place < 0 || place >= b.stops[i] {
			return false
		}
	}
	return true
}

// replace puts a value in a channel of one, in place of any that waits there. Its callers must take turns.
func replace[T any](channel chan T, value T) {
	select {
	case <-channel:
	default:
	}
	channel <- value
}

func (b *browser) close(remark string) {
	b.mutex.Lock()
	b.closed = true
	b.mutex.Unlock()
	// Only the kernel is told to stop. After comms.Unsubscribe, a message still on its way would lock GoNB's package.
	gonbui.SendData(&protocol.DisplayData{Data: map[protocol.MIMEType]any{
		protocol.MIMECommSubscribe: &protocol.CommSubscription{Address: b.address, Unsubscribe: true},
	}})
	b.controls.Show(display.SmallPrint(remark))
}
