//go:build !nogui

// Package native opens the window on the real screen. It alone imports Fyne's
// OpenGL driver, so that everything else builds and tests without a C compiler.
package native

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"packwright/app/logfile"
	"packwright/assets"
	"packwright/internal/system/screen"
	"packwright/ui/desktop"
	"runtime"
	"runtime/debug"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver"
)

// signalGrace lets Fyne quit on a signal by itself: its handler can panic if we quit at
// the same time. Ours is for a signal that came before Fyne was listening.
const signalGrace = 2 * time.Second

// Run shows the window until it is closed or ctx ends.
func Run(ctx context.Context, appID string, config desktop.Config) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return noWindow("there is no display (DISPLAY is not set)")
	}
	// Most of the heap is history and fonts, which stay. By default garbage could pile up to as much again.
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	keepLogs(&config)
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: "Packwright", Version: config.Version, Release: true,
		Icon: fyne.NewStaticResource("icon.png", []byte(assets.Icon)), Migrations: map[string]bool{"fyneDo": true},
	})
	var calls inbox
	config.Dispatch = calls.post
	application := app.NewWithID(appID)
	dropStopHook(application)
	window, err := show(application, config)
	if err != nil {
		return err
	}
	window.Start()
	// A signal bypasses the question about closing, so the clean-up comes after Run.
	defer window.Stop()
	defer context.AfterFunc(ctx, func() {
		time.AfterFunc(signalGrace, func() { calls.post(application.Quit) })
	})()
	shown, hidden := context.WithCancel(ctx)
	defer hidden()
	go keepHeapTrim(shown)
	calls.deliverEachFrame()
	application.Run()
	return nil
}

// dropStopHook removes the hook that saves Fyne's own preferences, which are not ours.
// Fyne posts it to a queue that it is closing, so now and then quitting would panic or hang.
func dropStopHook(application fyne.App) {
	if lifecycle, ok := application.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
}

// keepLogs goes on without logs where there is no folder for them: looking at a pack needs none.
func keepLogs(config *desktop.Config) {
	config.Log = log.New(io.Discard, "", 0)
	if err := errors.Join(config.Home.Create(), logfile.CatchCrashes(config.Home.Crash())); err != nil {
		fmt.Fprintln(os.Stderr, "packwright: no log is kept:", err)
		return
	}
	log.SetOutput(&logfile.Writer{Path: config.Home.Log()}) // Fyne logs here too
	config.Log = log.Default()
	log.Printf("Packwright %s on %s/%s", config.Version, runtime.GOOS, runtime.GOARCH)
}

// show opens the window. Without OpenGL the driver carries on with no window and no word.
func show(application fyne.App, config desktop.Config) (*desktop.Window, error) {
	frame, err := newFrame(application)
	if err != nil {
		return nil, err
	}
	var handle uintptr
	config.System = system(&handle)
	window := desktop.New(application, frame, config)
	fitToScreen(frame)
	frame.Show()
	handle, ok := handleOf(frame)
	if !ok {
		return nil, noWindow(
			"this display has no OpenGL 2.1, as happens over remote desktop and in some virtual machines")
	}
	screen.Centre(handle)
	return window, nil
}

// newFrame is where the driver first meets the display, and panics if it does not answer.
func newFrame(application fyne.App) (frame fyne.Window, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			log.Print("open the display: ", failure)
			reason := "the display does not answer"
			if name := os.Getenv("DISPLAY"); name != "" {
				reason += " (DISPLAY is " + name + ")"
			}
			err = noWindow(reason)
		}
	}()
	return application.NewWindow("Packwright"), nil
}

// handleOf gives the system's name for the window. ok is false if the system has made none.
func handleOf(frame fyne.Window) (handle uintptr, ok bool) {
	native, isNative := frame.(driver.NativeWindow)
	if !isNative {
		return 0, true
	}
	ok = true
	native.RunNative(func(platform any) {
		switch handles := platform.(type) {
		case driver.X11WindowContext:
			handle, ok = handles.WindowHandle, handles.WindowHandle != 0
		case driver.WindowsWindowContext:
			handle, ok = handles.HWND, handles.HWND != 0
		case driver.MacWindowContext:
			handle, ok = handles.NSWindow, handles.NSWindow != 0
		}
	})
	return handle, ok
}

func noWindow(reason string) error {
	const advice = `The command line does the same jobs: try "packwright read" or "packwright --help"`
	err := fmt.Errorf("the window cannot open: %s.\n%s", reason, advice)
	alert(err.Error())
	return err
}
