package record

import "packwright/app/events"

// EventsCSV gives the content of a file that lists a log's events, oldest first.
func EventsCSV(log *events.Log, decimalComma bool) []byte {
	// Without a byte-order mark, Excel misreads the ° in an event's text.
	data := []byte("\uFEFF")
	r := row{decimalComma: decimalComma}
	for _, name := range []string{columnTime, "kind", "source", "text", columnLocalTime, columnLocalISO} {
		r.text(name)
	}
	data = append(data, r.end()...)
	list, _ := log.Since(0)
	for _, event := range list {
		r.time(event.Time)
		r.text(string(event.Kind))
		r.text(event.Source)
		r.text(event.Text)
		r.localTimes(event.Time)
		data = append(data, r.end()...)
	}
	return data
}
