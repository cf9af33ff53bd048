package port

import (
	"cmp"
	"context"
	"os"
	"packwright/internal/protocol/gateway"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// ListVariable names the environment variable that replaces the system's list
// of ports with its own, separated as in PATH.
const ListVariable = "PACKWRIGHT_PORTS"

// Host is the computer's own [System].
type Host struct{}

// List lists the ports, those that Auto may probe first.
func (Host) List(ctx context.Context) ([]Info, error) {
	if names, set := os.LookupEnv(ListVariable); set {
		return listNamed(names), nil
	}
	return unlessCancelled(ctx, listSystem, func([]Info) {})
}

func listNamed(names string) []Info {
	var ports []Info
	for _, name := range filepath.SplitList(names) {
		if name == "" || slices.ContainsFunc(ports, func(p Info) bool { return p.Name == name }) {
			continue
		}
		info := Info{Name: name, Probed: !gateway.IsAddress(name)}
		if runtime.GOOS != "windows" { // COM ports are not files
			_, err := os.Stat(name)
			info.Missing = err != nil
		}
		ports = append(ports, info)
	}
	return ports
}

// merge joins the two lists, each of which can lack ports that the other has.
func merge(detailed []Info, plain []string) []Info {
	all := slices.Clone(detailed)
	for _, name := range plain {
		all = append(all, Info{Name: name, Probed: looksLikeUSB(name)})
	}
	var ports []Info
	for _, info := range all {
		// macOS lists each port twice; opening the tty twin waits for a carrier.
		twin := strings.HasPrefix(info.Name, "/dev/tty.")
		if info.Name != "" && !twin && !slices.ContainsFunc(ports, func(p Info) bool { return p.Name == info.Name }) {
			ports = append(ports, info)
		}
	}
	slices.SortStableFunc(ports, func(a, b Info) int {
		if a.Probed != b.Probed {
			if a.Probed {
				return -1
			}
			return 1
		}
		return cmp.Or(cmp.Compare(len(a.Name), len(b.Name)), cmp.Compare(a.Name, b.Name))
	})
	return ports
}

func looksLikeUSB(name string) bool {
	name = strings.ToLower(name)
	return strings.Contains(name, "usb") || strings.Contains(name, "ttyacm")
}

// unlessCancelled runs a call that can block for good. If ctx ends first, a
// result that comes after all is handed to discard.
func unlessCancelled[T any](ctx context.Context, call func() (T, error), discard func(T)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result)
	go func() {
		value, err := call()
		select {
		case done <- result{value, err}:
		case <-ctx.Done():
			if err == nil {
				discard(value)
			}
		}
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		var none T
		return none, context.Cause(ctx)
	}
}
