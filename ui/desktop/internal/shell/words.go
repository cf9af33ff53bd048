package shell

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/protocol"
	"strings"
	"time"
)

// ValueText is a value for the screen: a time in hours and minutes, anything else as it is.
func ValueText(value protocol.Value, r protocol.Reading) string {
	raw, present := r.Values[value.Key]
	isTime := value.Role == protocol.RoleTimeToEmpty || value.Role == protocol.RoleTimeToFull
	switch {
	case !present || !isTime:
		return value.Text(r)
	case raw == 0:
		return "none"
	default:
		return ShortDuration(time.Duration(value.Scale.Milli(raw)) * time.Millisecond)
	}
}

// ShortDuration is a length of time in seconds, minutes, or hours and minutes.
func ShortDuration(d time.Duration) string {
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%d s", int(d.Seconds()))
	case d < time.Hour:
		return fmt.Sprintf("%d min", int(d.Minutes()))
	default:
		return fmt.Sprintf("%d h %02d min", int(d.Hours()), int(d.Minutes())%60)
	}
}

// Sentences turns an error's lines into sentences.
func Sentences(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		line = strings.TrimSpace(line)
		firstWord, _, _ := strings.Cut(line, " ")
		if !strings.ContainsAny(firstWord, `_/\.`) { // a key or a path keeps its case
			line = phrase.Capital(line)
		}
		if line != "" && !strings.ContainsAny(line[len(line)-1:], ".:?") {
			line += "."
		}
		lines[i] = line
	}
	return strings.Join(lines, "\n")
}

// SettingText is a value as the form shows it, with its unit.
func SettingText(s protocol.Setting, value protocol.Raw) string {
	if choice, ok := s.Choice(value); ok {
		return choice.Label
	}
	return s.Format(value)
}

// ShortPort is a port's name without its folder.
func ShortPort(name string) string { return name[strings.LastIndexAny(name, `/\`)+1:] }

// FileName suggests a name that says what a file is and when it was made.
func FileName(what, extension string) string {
	return fmt.Sprintf("%s-%s%s", what, time.Now().Format("2006-01-02-1504"), extension)
}

// TripWord marks a sensor that is past a trip level, or is "". tripping gives true for those that are too hot.
func TripWord(tripping map[protocol.Key]bool, key protocol.Key) string {
	switch hot, past := tripping[key]; {
	case !past:
		return ""
	case hot:
		return "OVER"
	default:
		return "UNDER"
	}
}
