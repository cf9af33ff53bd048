// Package hush silences the standard logger until the window points it at the
// log file. Fyne complains through it of the C locale while it initialises,
// which would precede the output of every command.
//
// It works because packages initialise in the order of their import paths as
// they become ready, and Fyne's has to wait for text/template.
package hush

import (
	"io"
	"log"
)

//nolint:gochecknoinits // main runs too late
func init() { log.SetOutput(io.Discard) }
