//go:build !windows && !darwin

package chooser

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	busVariable = "DBUS_SESSION_BUS_ADDRESS"

	portalName       = "org.freedesktop.portal.Desktop"
	portalPath       = "/org/freedesktop/portal/desktop"
	chooserInterface = "org.freedesktop.portal.FileChooser"
	requestInterface = "org.freedesktop.portal.Request"

	// startWithin bounds the wait for a portal that is installed but does not start.
	startWithin = 5 * time.Second
)

// Available reports whether there is a dialog to try: a desktop session, which may have a portal.
func Available() bool { return os.Getenv(busVariable) != "" }

// choose speaks to the portal itself, since the portal library turns a + in a name into a space.
func choose(ctx context.Context, request Request) (string, error) {
	bus, err := dbus.Connect(os.Getenv(busVariable), dbus.WithContext(ctx))
	if err != nil {
		return "", fmt.Errorf("connect to the desktop: %w", err)
	}
	defer func() { _ = bus.Close() }() // this also closes a dialog that is still open
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	err = errors.Join(
		bus.AddMatchSignal(dbus.WithMatchInterface(requestInterface)),
		bus.AddMatchSignal(dbus.WithMatchMember("NameOwnerChanged"), dbus.WithMatchArg(0, portalName)),
	)
	if err != nil {
		return "", fmt.Errorf("listen to the portal: %w", err)
	}
	handle, err := show(ctx, bus, request)
	if err != nil {
		return "", fmt.Errorf("ask the portal: %w", err)
	}
	for signal := range signals {
		if signal.Path == handle && signal.Name == requestInterface+".Response" {
			return chosen(signal.Body)
		}
		if signal.Name == "org.freedesktop.DBus.NameOwnerChanged" && len(signal.Body) == 3 && signal.Body[2] == "" {
			break
		}
	}
	return "", errors.New("the portal ended without an answer")
}

type filter struct {
	Label    string
	Patterns []pattern
}

type pattern struct {
	Type uint32 // 0 is a glob
	Glob string
}

func show(ctx context.Context, bus *dbus.Conn, request Request) (handle dbus.ObjectPath, err error) {
	options := map[string]dbus.Variant{"current_folder": dbus.MakeVariant([]byte(request.Folder + "\x00"))}
	if kind := request.Kind; kind.Extension != "" {
		options["filters"] = dbus.MakeVariant([]filter{
			{kind.Label, []pattern{{Glob: "*" + kind.Extension}}}, {"All files", []pattern{{Glob: "*"}}},
		})
	}
	method := chooserInterface + ".OpenFile"
	if request.saves() {
		method = chooserInterface + ".SaveFile"
		options["current_name"] = dbus.MakeVariant(request.Name)
	}
	owner := ""
	if request.Owner != 0 {
		owner = fmt.Sprintf("x11:%x", request.Owner)
	}
	ctx, cancel := context.WithTimeout(ctx, startWithin)
	defer cancel()
	portal := bus.Object(portalName, portalPath)
	err = portal.CallWithContext(ctx, method, 0, owner, request.Title, options).Store(&handle)
	return handle, err
}

func chosen(response []any) (string, error) {
	var (
		status  uint32
		results map[string]dbus.Variant
	)
	if err := dbus.Store(response, &status, &results); err != nil {
		return "", fmt.Errorf("read the portal's answer: %w", err)
	}
	// 2 is "ended some other way": GTK's dialog closed with Escape, which lists no files, or a failure.
	uris, listed := results["uris"].Value().([]string)
	if status == 1 || status == 2 && listed {
		return "", ErrCancelled
	}
	if status != 0 || len(uris) == 0 {
		return "", errors.New("the portal could not show its dialog")
	}
	address, err := url.Parse(uris[0])
	if err != nil || address.Scheme != "file" {
		return "", fmt.Errorf("%s is not a file on this computer", uris[0])
	}
	return address.Path, nil
}
