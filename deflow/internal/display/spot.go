package display

import (
	"crypto/rand"
	"os"
	"sync"
)

// A Spot is an output of a notebook that can be replaced. It takes its place when it is first shown.
type Spot struct{ id string }

// NewSpot returns a spot of its own: an id used by an earlier cell would overwrite that cell's output.
func NewSpot() Spot { return Spot{"deflow-" + rand.Text()} }

// Show replaces what the spot holds. A draft is shown as it is.
func (s Spot) Show(bundle Bundle) { publish(bundle, s.id) }

// Attended reports whether someone may be watching the notebook in a browser. Jupyter's server names the session of
// each kernel that it starts for a page; nbclient and nbconvert start theirs without one.
func Attended() bool {
	return InNotebook() && os.Getenv("JPY_SESSION_NAME") != "" && os.Getenv("DEFLOW_HEADLESS") == ""
}

// held is where [Send] puts its bundles during [Collect].
var held struct {
	sync.Mutex
	bundles *[]Bundle
}

// Collect returns what work sends, instead of showing it. Progress is not reported meanwhile.
func Collect(work func()) (bundles []Bundle) {
	defer holdIn(holdIn(&bundles))
	work()
	return
}

func holdIn(bundles *[]Bundle) (before *[]Bundle) {
	held.Lock()
	defer held.Unlock()
	before, held.bundles = held.bundles, bundles
	return before
}

// Collecting reports whether a call of [Collect] is under way.
func Collecting() bool {
	held.Lock()
	defer held.Unlock()
	return held.bundles != nil
}

// hold keeps a bundle for [Collect], if that is under way.
func hold(bundle Bundle) bool {
	held.Lock()
	defer held.Unlock()
	if held.bundles != nil {
		*held.bundles = append(*held.bundles, bundle)
	}
	return held.bundles != nil
}
