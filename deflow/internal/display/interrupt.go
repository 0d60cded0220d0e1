package display

import (
	"context"
	"os"
	"os/signal"
	"sync"
)

// Interruptible lets a notebook's stop button cancel ctx, which may be nil.
// Outside a notebook it leaves signals to the program.
func Interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	if ctx == nil {
		ctx = context.Background()
	}
	if !InNotebook() {
		return context.WithCancel(ctx)
	}
	stoppable, stop := signal.NotifyContext(ctx, os.Interrupt)
	return stoppable, sync.OnceFunc(func() {
		if stoppable.Err() != nil && ctx.Err() == nil {
			HintAtVariable()
		}
		stop()
	})
}
