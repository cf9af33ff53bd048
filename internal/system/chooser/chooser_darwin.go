package chooser

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"strings"
)

// Available reports whether there is a dialog to try.
func Available() bool { return true }

// script takes its words as arguments, so that no name can become code.
const script = `on run {question, theFolder, theName}
	activate
	set start to POSIX file theFolder
	if theName is "" then return POSIX path of (choose file with prompt question default location start)
	return POSIX path of (choose file name with prompt question default name theName default location start)
end run`

// choose runs the dialog in a process of its own. In ours it would take over the window's thread.
func choose(ctx context.Context, request Request) (string, error) {
	const userCancelled = "(-128)"
	out, err := exec.CommandContext(ctx, "/usr/bin/osascript", "-e", script, "--",
		request.Title, request.Folder, request.Name).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && bytes.Contains(exit.Stderr, []byte(userCancelled)) {
		return "", ErrCancelled
	}
	return strings.TrimSuffix(string(out), "\n"), err
}
