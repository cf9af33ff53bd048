// Package assets holds the files that are built into the program.
package assets

import _ "embed"

// Icon is the program's icon, as a PNG made from icon.svg.
//
//go:embed icon.png
var Icon string
