package userpath

import (
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

var (
	// volume matches a drive or the long-path prefix, which hold the only colon and question mark allowed.
	volume = regexp.MustCompile(`^(\\\\\?\\)?([A-Za-z]:|UNC\\)`)
	// device matches a name that Windows gives to a device in every folder, whatever its extension.
	device = regexp.MustCompile(`(?i)^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[1-9¹²³]) *(\.|$)`)
)

// CheckName refuses a path that this system would not take for an ordinary file of that name.
func CheckName(path string) error {
	if runtime.GOOS != "windows" {
		return nil
	}
	return checkWindowsName(path)
}

func checkWindowsName(path string) error {
	path = strings.ReplaceAll(path, "/", `\`)
	if IsPipe(path) {
		return nil
	}
	if strings.HasPrefix(path, `\\.\`) {
		return fmt.Errorf("%s is a device, not a file; give another name", path)
	}
	for name := range strings.SplitSeq(volume.ReplaceAllString(path, ""), `\`) {
		if err := checkWindowsPart(name); err != nil {
			return err
		}
	}
	return nil
}

// IsPipe reports whether path names a Windows pipe.
func IsPipe(path string) bool { return strings.HasPrefix(strings.ToLower(path), `\\.\pipe\`) }

func checkWindowsPart(name string) error {
	if name == "." || name == ".." {
		return nil
	}
	for _, c := range name {
		switch {
		case c == ':': // it would name a hidden stream inside another file
			return fmt.Errorf("a name on Windows cannot hold a colon; try %q", strings.ReplaceAll(name, ":", "-"))
		case c < ' ' || strings.ContainsRune(`<>"|?*`, c):
			return fmt.Errorf("a name on Windows cannot hold %q; leave it out", c)
		}
	}
	if match := device.FindStringSubmatch(name); match != nil {
		return fmt.Errorf("on Windows %s is a device, not a file; give another name", strings.ToUpper(match[1]))
	}
	if trimmed := strings.TrimRight(name, ". "); trimmed != name {
		return fmt.Errorf("a name on Windows cannot end in a dot or a space; try %q", trimmed)
	}
	return nil
}

// WithExtension adds extension, such as ".csv", unless path has it or another that suits such a file.
// What follows the last dot of "Site 12.03.2026" is no extension.
func WithExtension(path, extension string) string {
	suitable := []string{extension}
	switch extension {
	case ".csv":
		suitable = append(suitable, ".txt")
	case ".json":
		suitable = append(suitable, ".jsonc", ".txt")
	case ".html":
		suitable = append(suitable, ".htm")
	}
	if slices.Contains(suitable, strings.ToLower(filepath.Ext(path))) {
		return path
	}
	return strings.TrimSuffix(path, ".") + extension
}
