package chrome

import (
	"fmt"
	"packwright/ui/desktop/internal/shell"
	"time"
)

// activity is something that takes time, and how far it is, from 0 to 1.
type activity struct {
	text  string
	share float64
}

// span is the part of the bar to fill. Until there is a share to show, a block moves along it.
func (a activity) span(now time.Time) (from, to float32) {
	if a.share > 0 {
		return 0, float32(min(a.share, 1))
	}
	const places, stay = 4, 600 * time.Millisecond // each move repaints the window
	place := float32(now.UnixMilli() / stay.Milliseconds() % places)
	return (place + 1) / (places + 1), (place + 2) / (places + 1)
}

func shareOf(done, total int) float64 { return float64(done) / float64(max(total, 1)) }

func jobActivity(job *shell.Job) activity {
	doing, share := job.Progress.Latest()
	if doing == "" {
		return activity{job.Title + "…", share}
	}
	return activity{job.Title + ": " + doing + "…", share}
}

// backgroundActivity is what Packwright is doing by itself, if anything.
func backgroundActivity(v shell.View) (activity, bool) {
	switch {
	case v.Live == nil && v.Trying != "":
		return activity{v.Trying + "…", shareOf(v.Tried, v.ToTry)}, true
	case v.Addresses > 0:
		return activity{fmt.Sprintf("Looking for more %s…", v.Family.Nouns()), shareOf(v.Searched, v.Addresses)}, true
	case v.Settings.ToRead > 0:
		text := fmt.Sprintf("Reading the settings: %d of %s…", v.Settings.Read, v.Family.Count(v.Settings.ToRead))
		return activity{text, shareOf(v.Settings.Read, v.Settings.ToRead)}, true
	case v.LookingElsewhere:
		return activity{"Looking for a pack on the other ports…", shareOf(v.TriedElsewhere, v.ToTryElsewhere)}, true
	default:
		return activity{}, false
	}
}
