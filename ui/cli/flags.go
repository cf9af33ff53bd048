package cli

import (
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/app/home"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/internal/app/userfile"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

const auto = "auto"

// flags are those that every command takes.
type flags struct {
	port, family, ids             string
	demo, json, yes, force, trace bool
	baud                          int
	timeout                       time.Duration
	options                       map[string]string
}

func (f *flags) register(set *pflag.FlagSet) {
	var names []string
	for _, family := range families.All() {
		names = append(names, family.Name)
	}
	set.StringVar(&f.port, "port", auto, "a port's `name` or path")
	set.StringVar(&f.family, "family", auto, "the boards' `make`: "+strings.Join(names, ", "))
	set.Var(idList{&f.ids}, "id", "which boards: 3, 1,4-6 or all; a change needs it")
	set.BoolVar(&f.demo, "demo", false, "use simulated boards in place of a port")
	set.BoolVar(&f.json, "json", false, "print the result as JSON")
	set.BoolVar(&f.yes, "yes", false, "make a change without asking")
	set.BoolVar(&f.force, "force", false, "write settings that contradict each other, or undo what has changed since")
	set.IntVar(&f.baud, "baud", 0, "another baud `rate` than the family's")
	set.DurationVar(&f.timeout, "timeout", 0, "how long a board may take to answer, such as 200ms")
	set.BoolVar(&f.trace, "trace", false, "print every frame on standard error")
	set.StringToStringVar(&f.options, "option", nil,
		"how to read a family, as `KEY=CHOICE`; see its page in the manual")
}

// plainQuery turns the flags into a query, leaving --demo to the caller.
func (p *program) plainQuery() (q scan.Query, err error) {
	q.Config = connection.Config{Ports: p.Ports, Baud: p.baud, Timeout: p.timeout, Events: &events.Log{}}
	if err := q.CheckLine(); err != nil {
		return q, err
	}
	if p.trace {
		q.Trace = p.Err
	}
	if !strings.EqualFold(p.port, auto) {
		q.Port = p.port
	}
	if p.demo && q.Port != "" {
		return q, errors.New("--demo takes the place of a port; leave out --port or --demo")
	}
	if !strings.EqualFold(p.family, auto) {
		q.Family, err = families.Named(p.family)
		if err != nil {
			return q, fmt.Errorf("--family: %w", err)
		}
	}
	q.IDs, err = connection.ParseIDs(p.ids)
	if err != nil {
		return q, fmt.Errorf("--id: %w", err)
	}
	q.Options, err = parseOptions(p.options)
	if err != nil {
		return q, err
	}
	if dir, err := p.userHome(); err == nil { // looking needs no folder
		remembered, err := prefs.Load(dir)
		if err != nil {
			p.say("Note: %v.", err)
		}
		q = remembered.Into(q)
	}
	return q, nil
}

// query is plainQuery for a command. implied is the family to use if none is given.
func (p *program) query(implied *protocol.Family) (scan.Query, error) {
	q, err := p.plainQuery()
	if q.Family == nil {
		q.Family = implied
	}
	if p.demo && err == nil {
		q = q.Demo()
		p.say("Demo: these boards are simulated, and start afresh with each command.")
	}
	return q, err
}

func parseOptions(given map[string]string) (protocol.Options, error) {
	var known []string
	for _, family := range families.All() {
		for _, option := range family.Options {
			for _, choice := range option.Choices {
				known = append(known, string(option.Key)+"="+choice.Name)
			}
		}
	}
	options := protocol.Options{}
	for key, choice := range given {
		key, choice = strings.ToLower(key), strings.ToLower(choice)
		if !slices.Contains(known, key+"="+choice) {
			return nil, fmt.Errorf("--option: %s=%s is not an option; use one of %s",
				key, choice, strings.Join(known, ", "))
		}
		options[protocol.Key(key)] = choice
	}
	return options, nil
}

func (p *program) userHome() (home.Dir, error) {
	if p.Home != "" {
		return p.Home, nil
	}
	return home.Find()
}

// pathToSave vets the name of a file that a command will save.
func (p *program) pathToSave(path string) (string, error) {
	dir, _ := p.userHome() // without one, there are no records to spare
	return userfile.ToSave(dir, path)
}

// recordsHome is where this run's backups and journal go.
func (p *program) recordsHome() (home.Dir, error) {
	dir, err := p.userHome()
	if p.demo {
		dir = dir.Demo()
	}
	return dir, err
}

// needIDs keeps a change from reaching boards that nobody named.
func (p *program) needIDs() error {
	if strings.TrimSpace(p.ids) == "" {
		return errors.New("say which boards to change: --id 3, --id 1,4-6 or --id all")
	}
	return nil
}
