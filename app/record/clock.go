package record

import (
	"errors"
	"fmt"
	"math"
	"packwright/protocol"
	"strconv"
	"strings"
	"time"
)

var errAmbiguousDate = errors.New("may be day/month or month/day; save the times as year-month-day")

const (
	dayFirst   = "2/1/"
	monthFirst = "1/2/"
	// Years outside these are damage, and would squeeze the rest into one column.
	firstYear, lastYear = 1970, 2200
)

// clock reads a file's times, as recorded or as a spreadsheet wrote them again.
type clock struct {
	// layout read the last time, and is tried first.
	layout string
	// order is dayFirst or monthFirst once a date has shown which.
	order string
	// local is set once a time had no offset.
	local bool
	// failures counts the times in a row that no layout could read.
	failures int
	// start is when the elapsed seconds were 0.
	start time.Time
}

// parse reads a row's time. elapsed is its seconds since the first row, and may be empty.
func (c *clock) parse(field, elapsed []byte) (time.Time, error) {
	var t time.Time
	if t.UnmarshalText(field) != nil {
		rewritten, err := c.parseRewritten(string(field))
		if err != nil {
			return t, err
		}
		t = c.refine(rewritten, elapsed)
	}
	if year := t.Year(); year < firstYear || year > lastYear {
		return t, fmt.Errorf("%.40q is not a likely time", field)
	}
	return t, nil
}

// refine gives back what a spreadsheet cut from a time, often all of its seconds.
func (c *clock) refine(t time.Time, elapsed []byte) time.Time {
	ms, ok := parseNumber(elapsed, protocol.Scale{Decimals: 3})
	if !ok {
		return t
	}
	cut := time.Second
	if t.Second() == 0 {
		cut = time.Minute
	}
	since := time.Duration(ms) * time.Millisecond
	// They disagree at the first row, and where another recording was joined on.
	if c.start.Add(since).Sub(t).Abs() > cut {
		c.start = t.Add(-since)
	}
	return c.start.Add(since)
}

func (c *clock) parseRewritten(field string) (time.Time, error) {
	text := strings.ToUpper(strings.Join(strings.Fields(strings.ReplaceAll(field, ", ", " ")), " "))
	if t, err := time.ParseInLocation(c.layout, text, time.Local); err == nil && c.layout != "" {
		return t, nil
	}
	if t, ok := parseSerial(text); ok {
		c.local = true
		return t, nil
	}
	// Searching is slow, so a file without any readable time is not searched to its end.
	const mostFailures = 100
	c.failures++
	if c.failures <= mostFailures {
		if t, ok := c.search(text); ok {
			c.failures = 0
			return t, c.settleOrder(text, t)
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not a date with a time; use the form 2026-03-31T14:05:09+02:00", field)
}

func (c *clock) search(text string) (time.Time, bool) {
	dates := []string{
		"2006-1-2T", "2006-1-2 ", "2006/1/2 ", "2.1.2006 ", "2.1.06 ", "2-Jan-2006 ", "2-Jan-06 ",
		"2 Jan 2006 ", "Jan 2 2006 ", "2 January 2006 ", "January 2 2006 ",
	}
	for _, order := range []string{dayFirst, monthFirst} {
		if c.order == "" || c.order == order {
			dates = append(dates, order+"2006 ", order+"06 ")
		}
	}
	for _, date := range dates {
		for _, hours := range []string{"15:04:05", "3:04:05 PM", "15:04", "3:04 PM"} {
			for _, zone := range []string{"", "Z07:00", " Z07:00", "Z0700", " Z0700", "Z07"} {
				if t, err := time.ParseInLocation(date+hours+zone, text, time.Local); err == nil {
					c.layout, c.local = date+hours+zone, c.local || zone == ""
					return t, true
				}
			}
		}
	}
	return time.Time{}, false
}

// settleOrder refuses to guess whether 01/02 is in January or February.
func (c *clock) settleOrder(text string, t time.Time) error {
	order := c.layout[:len(dayFirst)]
	switch {
	case c.order != "" || order != dayFirst && order != monthFirst:
	case t.Day() > 12:
		c.order = order
	case t.Day() == int(t.Month()):
		c.layout = "" // right either way, but it says nothing about the next row
	default:
		return fmt.Errorf("%.40q %w", text, errAmbiguousDate)
	}
	return nil
}

// parseSerial reads a spreadsheet's count of days since 1899-12-30.
func parseSerial(text string) (time.Time, bool) {
	const year2000, year2100 = 36526, 73051
	days, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(days) || days < year2000 || days > year2100 {
		return time.Time{}, false
	}
	whole, part := math.Modf(days)
	ms := int(math.Round(part * 24 * 60 * 60 * 1000))
	return time.Date(1899, 12, 30+int(whole), 0, 0, ms/1000, ms%1000*1e6, time.Local), true
}
