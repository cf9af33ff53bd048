// Package prefs keeps what Packwright remembers between runs.
package prefs

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/app/textfile"
	"packwright/internal/app/filelock"
	"packwright/protocol"
	"slices"
)

const format = 1

// Prefs is the preferences file. Zero values mean Auto, or the default.
type Prefs struct {
	Format int `json:"format"`
	// Port and Family were picked; LastPort and LastFamily last worked.
	Port       string `json:"port,omitempty"`
	Family     string `json:"family,omitempty"`
	LastPort   string `json:"last_port,omitempty"`
	LastFamily string `json:"last_family,omitempty"`
	// Excluded holds the keys of ports that Auto must leave alone.
	Excluded []string         `json:"excluded_ports,omitempty"`
	Options  protocol.Options `json:"options,omitempty"`

	Width        float32 `json:"width,omitempty"`
	Height       float32 `json:"height,omitempty"`
	Theme        string  `json:"theme,omitempty"`
	Folder       string  `json:"folder,omitempty"`
	Updater      string  `json:"updater,omitempty"`
	Technician   string  `json:"technician,omitempty"`
	DecimalComma bool    `json:"decimal_comma,omitempty"`
	// CellLimits holds the user's own lowest and highest cell voltage by chemistry, in mV.
	CellLimits map[string][2]protocol.Millivolts `json:"cell_limits_mv,omitempty"`
}

// Load reads the preferences. With an error they are the defaults.
func Load(dir home.Dir) (Prefs, error) {
	data, err := os.ReadFile(dir.Preferences())
	if errors.Is(err, fs.ErrNotExist) {
		return Prefs{}, nil
	}
	var p Prefs
	if err == nil {
		err = json.NewDecoder(textfile.NewReader(bytes.NewReader(data))).Decode(&p)
	}
	if err == nil && p.Format > format {
		err = errors.New("it was written by a newer Packwright")
	}
	if err != nil {
		return Prefs{}, fmt.Errorf("cannot read %s: %w; mend or delete it", dir.Preferences(), textfile.Cause(err))
	}
	return p, nil
}

// Update changes the preferences on the disk. It reads them first, so that two
// running programs keep each other's changes, and leaves alone a file that it cannot read.
func Update(dir home.Dir, change func(*Prefs)) error {
	if err := dir.Create(); err != nil {
		return err
	}
	return filelock.With(dir.Preferences(), func() error { return update(dir, change) })
}

func update(dir home.Dir, change func(*Prefs)) error {
	p, err := Load(dir)
	if err != nil {
		return err
	}
	change(&p)
	p.Format = format
	data, err := json.MarshalIndent(p, "", "  ")
	if err != nil {
		return fmt.Errorf("encode the preferences: %w", err)
	}
	return textfile.Save(dir.Preferences(), append(data, '\n'))
}

// Into returns a search with the preferences filled in. An option that the search has already wins.
func (p Prefs) Into(q scan.Query) scan.Query {
	q.Excluded, q.LastPort, q.LastFamily = p.Excluded, p.LastPort, p.LastFamily
	options := protocol.Options{}
	maps.Copy(options, p.Options)
	maps.Copy(options, q.Options)
	q.Options = options
	return q
}

// SetExcluded adds a port's key to those that Auto leaves alone, or takes it out.
func (p *Prefs) SetExcluded(key string, excluded bool) {
	p.Excluded = slices.DeleteFunc(slices.Clone(p.Excluded), func(k string) bool { return k == key })
	if excluded {
		p.Excluded = append(p.Excluded, key)
	}
}
