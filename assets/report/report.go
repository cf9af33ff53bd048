// Package report embeds the inspection report's template and style sheet.
package report

import _ "embed" // for go:embed

//go:embed report.html
var page string

//go:embed report.css
var style string

// Template is the page, for html/template.
func Template() string { return page }

// Style is the style sheet that the page carries within it.
func Style() string { return style }
