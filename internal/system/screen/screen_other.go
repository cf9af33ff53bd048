//go:build !windows

package screen

// Primary reports false: the window managers here keep a window on the screen.
func Primary() (Room, bool) { return Room{}, false }

// Centre leaves placing to the window manager.
func Centre(uintptr) {}
