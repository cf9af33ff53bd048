package desktop

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"regexp"
	"strings"
	"time"
)

// valueText is a value for the screen: a time in hours and minutes, anything else as it is.
func valueText(value protocol.Value, r protocol.Reading) string {
	if raw, ok := r.Values[value.Key]; ok && (value.Role == protocol.RoleTimeToEmpty || value.Role == protocol.RoleTimeToFull) {
		return either(raw == 0, "none", shortDuration(time.Duration(value.Scale.Milli(raw))*time.Millisecond))
	}
	return value.Text(r)
}

func shortDuration(d time.Duration) string {
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%d s", int(d.Seconds()))
	case d < time.Hour:
		return fmt.Sprintf("%d min", int(d.Minutes()))
	default:
		return fmt.Sprintf("%d h %02d min", int(d.Hours()), int(d.Minutes())%60)
	}
}

// sentences turns an error's lines into sentences.
func sentences(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if line = strings.TrimSpace(line); !strings.ContainsAny(strings.SplitN(line, " ", 2)[0], "_/\\.") {
			line = phrase.Capital(line) // but not a key or a path
		}
		if lines[i] = line; line != "" && !strings.ContainsAny(line[len(line)-1:], ".:?") {
			lines[i] += "."
		}
	}
	return strings.Join(lines, "\n")
}

func plain(text string) *widgets.Paragraph { return widgets.NewParagraph(text, widgets.Style{}) }

func muted(text string) *widgets.Paragraph {
	return widgets.NewParagraph(text, widgets.Style{Tone: widgets.Muted})
}

func label(text string) *widgets.Drawing { return widgets.NewLabel(text, widgets.Style{}) }

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

// settingText is a value as the form shows it, with its unit.
func settingText(s protocol.Setting, value protocol.Raw) string {
	if choice, ok := s.Choice(value); ok {
		return choice.Label
	}
	return s.Format(value)
}

// withLabels turns the keys in a message into the form's own words.
func withLabels(family *protocol.Family, text string) string {
	return regexp.MustCompile(` \(\w+_\w+\)|\w+_\w+`).ReplaceAllStringFunc(text, func(match string) string {
		s, ok := family.Setting(protocol.Key(strings.Trim(match, " ()")))
		return either(ok, either(match[0] == ' ', "", s.Label), match)
	})
}
