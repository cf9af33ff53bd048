package maintenance

import (
	"context"
	"fmt"
	"packwright/internal/app/archive"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// pagedCard shows a long list a page at a time. It reads the disk off the window's thread.
type pagedCard[T any] struct {
	title, about string
	runner       shell.Runner
	read         func(archive.Query, context.Context) (archive.Page[T], error)
	row          func(T) fyne.CanvasObject
	// redraw is called when card has been replaced.
	redraw func()
	card   fyne.CanvasObject
	// abandon, if set, drops the read that is under way.
	abandon context.CancelFunc
}

func (c *pagedCard[T]) showReading() {
	c.card = widgets.Card(c.title, widgets.Gap, shell.Muted(c.about), shell.Plain("Reading…"))
}

func (c *pagedCard[T]) load(q archive.Query) {
	if c.abandon != nil {
		c.abandon()
	}
	ctx, abandon := context.WithCancel(context.Background())
	c.abandon = abandon
	c.runner.Background(func(window context.Context) func() {
		stop := context.AfterFunc(window, abandon)
		defer stop()
		page, err := c.read(q, ctx)
		return func() {
			if ctx.Err() == nil {
				c.show(q, page, err)
			}
		}
	})
}

func (c *pagedCard[T]) show(q archive.Query, page archive.Page[T], err error) {
	rows := []fyne.CanvasObject{shell.Muted(c.about)}
	if q.Page > 0 || page.Older {
		rows = append(rows, c.pageButtons(q, page))
	}
	switch {
	case err != nil:
		rows = append(rows, widgets.NewNotice(shell.Sentences(err.Error()), widgets.Fault))
	case len(page.Items) > 0:
	case q.Words != "" || q.ThisPack:
		rows = append(rows, shell.Plain("None matches."))
	default:
		rows = append(rows, shell.Plain("None so far."))
	}
	for _, item := range page.Items {
		rows = append(rows, c.row(item))
	}
	c.card = widgets.Card(c.title, widgets.Gap, rows...)
	c.redraw()
}

func (c *pagedCard[T]) pageButtons(q archive.Query, page archive.Page[T]) fyne.CanvasObject {
	turn := func(label string, by int, possible bool) *widgets.Button {
		next := q
		next.Page += by
		button := widgets.NewButton(label, func() { c.load(next) })
		widgets.SetEnabled(possible, button)
		return button
	}
	before := q.Page * archive.PageSize
	shown := shell.Label(fmt.Sprintf("Showing %d to %d", before+1, before+len(page.Items)))
	return widgets.Row(shown, widgets.Spring(), turn("Newer", -1, q.Page > 0), turn("Older", 1, page.Older))
}
