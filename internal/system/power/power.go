// Package power keeps the system's power saving out of the way of work on a pack.
package power

// KeepAwake stops the computer from going to sleep for being idle, until
// release is called, once, or the program ends. Where the system refuses, it does nothing:
// the work is still worth doing.
func KeepAwake() (release func()) {
	released := make(chan struct{})
	go holdUntil(released)
	return func() { close(released) }
}

// Awake follows a condition that is looked at again and again. It is for one goroutine.
type Awake struct {
	// Keep is [KeepAwake], or nil to do nothing.
	Keep    func() (release func())
	release func()
}

// Set holds the computer awake, or lets it sleep.
func (a *Awake) Set(needed bool) {
	switch {
	case needed && a.release == nil && a.Keep != nil:
		a.release = a.Keep()
	case !needed && a.release != nil:
		a.release()
		a.release = nil
	}
}
