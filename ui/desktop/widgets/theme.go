// Package widgets holds the window's own widgets, layouts and colours.
package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Text sizes.
const (
	SmallText  float32 = 11
	NormalText float32 = 13
	LargeText  float32 = 17
)

// Tone is a colour's meaning. Red is kept for faults.
type Tone uint8

// The tones.
const (
	Plain Tone = iota
	Muted
	Accent
	Good
	Warning
	Fault
)

// Palette is the colours of one variant of the theme.
type Palette struct {
	Dark                     bool
	Background, Panel, Grid  color.NRGBA
	Bar, StaleBar, Balancing color.NRGBA
	// OnInk is for text on a fill of Ink.
	OnInk color.NRGBA
	inks  [Fault + 1]color.NRGBA
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xFF}
}

func palette(dark bool) Palette {
	if dark {
		return Palette{
			Dark: true, Background: rgb(0x1A1D23), Panel: rgb(0x22262D), Grid: rgb(0x373E49),
			Bar: rgb(0x4B8AD0), StaleBar: rgb(0x454B56), Balancing: rgb(0xF29A38), OnInk: rgb(0x10141A),
			inks: [...]color.NRGBA{
				rgb(0xE6E9EE), rgb(0x9BA4B2), rgb(0x6AA9F0), rgb(0x5FC48D), rgb(0xF0B354), rgb(0xFF7A72),
			},
		}
	}
	return Palette{
		Background: rgb(0xFCFDFE), Panel: rgb(0xFFFFFF), Grid: rgb(0xD6DCE5),
		Bar: rgb(0x4A86C8), StaleBar: rgb(0xC3C9D2), Balancing: rgb(0xF08C1A), OnInk: rgb(0xFFFFFF),
		inks: [...]color.NRGBA{
			rgb(0x1B2230), rgb(0x5D6778), rgb(0x1F63B3), rgb(0x1D7A4B), rgb(0x965800), rgb(0xC0271F),
		},
	}
}

// Colors gives the palette that suits the theme in use.
func Colors() Palette {
	_, green, _, _ := theme.Color(theme.ColorNameBackground).RGBA()
	return palette(green < 0x8000)
}

// Ink is a tone's colour for text and marks.
func (p Palette) Ink(tone Tone) color.NRGBA { return p.inks[tone] }

// Tint is a tone's colour for a background.
func (p Palette) Tint(tone Tone) color.NRGBA { return Mix(p.Panel, p.inks[tone], 0.14) }

// Mix goes a share of the way from one colour to another.
func Mix(from, to color.NRGBA, share float64) color.NRGBA {
	blend := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*share) }
	return color.NRGBA{R: blend(from.R, to.R), G: blend(from.G, to.G), B: blend(from.B, to.B), A: 0xFF}
}

// Theme is the window's look: compact and calm.
type Theme struct {
	// Force is "light" or "dark"; anything else follows the system.
	Force string
}

func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.Force {
	case "light":
		variant = theme.VariantLight
	case "dark":
		variant = theme.VariantDark
	}
	p := palette(variant == theme.VariantDark)
	switch name {
	case theme.ColorNameBackground:
		return p.Background
	case theme.ColorNameOverlayBackground, theme.ColorNameMenuBackground, theme.ColorNameInputBackground:
		return p.Panel
	case theme.ColorNameButton:
		return Mix(p.Background, p.Ink(Muted), 0.2)
	case theme.ColorNameDisabledButton:
		return Mix(p.Background, p.Ink(Muted), 0.08)
	case theme.ColorNameDisabled:
		return Mix(p.Background, p.Ink(Muted), 0.65)
	case theme.ColorNameInputBorder:
		return Mix(p.Panel, p.Ink(Muted), 0.5)
	case theme.ColorNameSeparator:
		return p.Grid
	case theme.ColorNameShadow:
		if p.Dark {
			return color.NRGBA{A: 0x70}
		}
		return color.NRGBA{A: 0x28}
	case theme.ColorNameScrollBar:
		return Mix(p.Background, p.Ink(Muted), 0.6)
	case theme.ColorNameForeground:
		// A menu draws its shortcuts with the low byte of 95% of this alpha, which for
		// an opaque colour is next to invisible. This one is as good as opaque, and gives 254.
		r, g, b, _ := p.Ink(Plain).RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65480}
	case theme.ColorNamePlaceHolder:
		return p.Ink(Muted)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return p.Ink(Accent)
	case theme.ColorNameFocus, theme.ColorNameSelection:
		focus := p.Bar
		focus.A = 0x70
		return focus
	case theme.ColorNameSuccess:
		return p.Ink(Good)
	case theme.ColorNameWarning:
		return p.Ink(Warning)
	case theme.ColorNameError:
		return p.Ink(Fault)
	case theme.ColorNameForegroundOnPrimary, theme.ColorNameForegroundOnError, theme.ColorNameForegroundOnWarning:
		return p.OnInk
	default:
		return theme.DefaultTheme().Color(name, variant)
	}
}

func (Theme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return NormalText
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 18
	case theme.SizeNameLineSpacing:
		return 2
	case theme.SizeNameInputRadius:
		return 4
	case theme.SizeNameScrollBarSmall:
		return 5
	default:
		return theme.DefaultTheme().Size(name)
	}
}

func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }
