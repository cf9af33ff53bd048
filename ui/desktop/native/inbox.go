package native

import (
	"sync"
	"time"

	"fyne.io/fyne/v2"
)

// inbox carries functions to the window's thread. It stands in for fyne.Do, which
// panics while the driver shuts down and afterwards runs the function on the
// caller's thread. What is posted here too late is simply never run.
type inbox struct {
	mu      sync.Mutex
	waiting []func()
}

func (in *inbox) post(f func()) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.waiting = append(in.waiting, f)
}

// deliver leaves what is posted meanwhile for the next call.
func (in *inbox) deliver() {
	in.mu.Lock()
	due := in.waiting
	in.waiting = nil
	in.mu.Unlock()
	for _, f := range due {
		f()
	}
}

// deliverEachFrame uses an animation because the driver ticks those on its
// thread before each frame. A tick alone repaints nothing.
func (in *inbox) deliverEachFrame() {
	frames := fyne.NewAnimation(time.Hour, func(float32) { in.deliver() })
	frames.RepeatCount = fyne.AnimationRepeatForever
	frames.Start()
}
