package display

import (
	"context"
	"os"
	"os/signal"
)

// Interruptible lets a notebook's stop button cancel ctx, which may be nil.
// Outside a notebook it leaves signals to the program.
func Interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	if ctx == nil {
		ctx = context.Background()
	}
	if InNotebook() {
		return signal.NotifyContext(ctx, os.Interrupt)
	}
	return context.WithCancel(ctx)
}
