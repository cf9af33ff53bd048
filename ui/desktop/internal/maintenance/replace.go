package maintenance

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/app/station"
	"packwright/internal/app/change"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// replacePage leads from a dead board to a new one that holds its settings.
type replacePage struct {
	host  Host
	page  *shell.Page
	cards *fyne.Container
	// built is the state that the cards were made for, and looked what the logbook was last asked about.
	built, looked string

	// id is the place. picked is set once the user has chosen it, or begun to work on it.
	id     protocol.ID
	picked bool
	place  *shell.Picker[protocol.ID]
	pack   *widgets.Picker
	write  *widgets.Button

	hint, numbered, fitted, outcome *widgets.Paragraph
}

func newReplacePage(host Host) *shell.Page {
	r := &replacePage{
		host: host, cards: widgets.Stack(widgets.Gap), hint: shell.Muted(""), pack: widgets.NewPicker("", func() {}),
		numbered: widgets.NewNotice("", widgets.Good), fitted: widgets.NewNotice("", widgets.Good),
		outcome: widgets.NewNotice("", widgets.Good),
	}
	r.pack.PlaceHolder = "optional: if the pack is not recognised"
	r.place = shell.NewPicker(nil, 0, r.pick)
	r.write = widgets.NewMainButton("Find the settings…", r.propose)
	scroll := container.NewVScroll(widgets.Centred(900, 0, r.cards))
	r.page = &shell.Page{Title: "Replace", Object: scroll, Scroll: scroll, Offline: shell.Always, Refresh: r.refresh}
	return r.page
}

func (r *replacePage) refresh(entered bool) {
	v, family := r.host.View(), likelyFamily(r.host)
	if state := fmt.Sprint(family.Name, v.Live != nil, len(v.Ports)); state != r.built {
		r.built = state
		r.build(family)
	}
	line := visit.Answering(v.Snapshot)
	if state := fmt.Sprint(line, v.Home); v.Addresses == 0 && (entered || state != r.looked) {
		r.looked = state
		r.look(family, line)
	}
	text, tone, ready := r.fitting(family, line)
	widgets.SetEnabled(ready, r.write)
	if r.fitted.Set(text, tone) {
		r.layOut()
	}
}

func (r *replacePage) layOut() { shell.Replace(r.cards, r.page.Scroll, r.cards.Objects...) }

func (r *replacePage) build(family *protocol.Family) {
	if err := settings.Supported(family); err != nil {
		text := shell.Sentences(err.Error()) + " A new one needs only the address of the old one."
		shell.Replace(r.cards, r.page.Scroll, shell.Muted(text))
		return
	}
	var options []shell.Option[protocol.ID]
	for _, id := range family.Addresses.Searched() {
		options = append(options, shell.Option[protocol.ID]{Label: phrase.Capital(family.Board(id)), Value: id})
	}
	r.place.SetOptions(options)
	if v := r.host.View(); v.Known && !r.picked {
		r.place.SetValue(v.Current.ID)
	}
	r.id = r.place.Value()
	noun := family.Noun
	shell.Replace(r.cards, r.page.Scroll,
		widgets.Card(fmt.Sprintf("1. Which %s is being replaced?", noun), widgets.Gap,
			widgets.Row(widgets.Wide(130, r.place.Select), widgets.Grow(r.hint))),
		r.idCard(family),
		widgets.Card("3. Fit it, and connect the whole pack", widgets.Gap, r.fitted),
		widgets.Card("4. Give it its predecessor's settings", widgets.Gap,
			shell.Muted("From the newest of the logbook, the backups and the journal. "+
				"You see them first, and no other "+noun+" is written."),
			widgets.Row(shell.Label("The pack's name"), widgets.Wide(300, r.pack), widgets.Spring(), r.write),
			r.outcome))
}

func (r *replacePage) idCard(family *protocol.Family) fyne.CanvasObject {
	title := fmt.Sprintf("2. Give the new %s that ID", family.Noun)
	if !maintenance.SetsIDs(family) {
		return widgets.Card(title, widgets.Gap, shell.Muted("Set it on the board itself, as on the old one."))
	}
	about := shell.Muted(fmt.Sprintf("From the factory it has ID 0, and answers nothing. Connect it to the adapter "+
		"alone, and powered. %s One that has another ID is renumbered under IDs.", change.FactoryWarning(family)))
	port := portPicker(r.host)
	var alone *widgets.Check
	assign := widgets.NewButton("Give it the ID", func() {
		alone.SetChecked(false) // it is asked afresh each time
		if live := r.host.View().Live; live != nil {
			r.assign(live)
		} else {
			openPort(r.host, family, port.Text, r.assign)
		}
	})
	assign.Disable()
	alone = widgets.NewCheck(fmt.Sprintf("Exactly one %s is connected", family.Noun), false,
		func(checked bool) { widgets.SetEnabled(checked, assign) })
	row := widgets.Row(alone, widgets.Spring(), assign)
	if r.host.View().Live == nil {
		row = widgets.Row(alone, widgets.Spring(), shell.Label("The adapter's port"), widgets.Wide(240, port), assign)
	}
	return widgets.Card(title, widgets.Gap, about, row, r.numbered)
}

func (r *replacePage) pick(id protocol.ID) {
	r.id, r.picked = id, true
	r.numbered.Set("", widgets.Good)
	r.outcome.Set("", widgets.Good)
	r.layOut()
}

// look asks the logbook which places are vacant, and for the names of the family's packs.
func (r *replacePage) look(family *protocol.Family, line []logbook.Member) {
	v, asked := r.host.View(), r.looked
	r.host.Background(func(ctx context.Context) func() {
		// The replacement itself reports a logbook that cannot be read.
		found, _ := visit.Recognise(ctx, v.Home, v.Demo, logbook.Sighting{Family: family, Line: line})
		packs, _, _ := logbook.Open(v.Home).Packs()
		vacated := found.Vacated()
		var names []string
		for _, pack := range packs {
			if pack.Family == family.Name {
				names = append(names, pack.Name)
			}
		}
		return func() {
			if asked == r.looked {
				r.pack.SetChoices(names)
				r.suggest(found, vacated)
			}
		}
	})
}

func (r *replacePage) suggest(found visit.Connected, vacated []protocol.ID) {
	hint := ""
	// A new board alone on the line is no sign that the others are gone.
	if len(vacated) > 0 && (len(found.Line) > 1 || len(vacated) == 1) {
		hint = fmt.Sprintf("Missing or new in %s: %s.",
			visit.Quote(found.Name()), connection.NameBoards(found.Family, vacated))
		if !r.picked && r.place.SetValue(vacated[0]) {
			r.id = vacated[0]
		}
	}
	r.hint.Set(hint, widgets.Muted)
	r.layOut()
}

// fitting says what answers in the place and around it, and whether the settings can be written.
func (r *replacePage) fitting(family *protocol.Family, line []logbook.Member) (string, widgets.Tone, bool) {
	v := r.host.View()
	if v.Live == nil {
		return "No pack is connected.", widgets.Muted, false
	}
	if _, answers := logbook.MemberAt(line, r.id); !answers {
		return fmt.Sprintf("Nothing answers at ID %d yet.", r.id), widgets.Muted, false
	}
	board, _ := v.Board(r.id)
	facts := []string{board.Identity.String(), family.StateLabel(board.Reading)}
	text := fmt.Sprintf("%s answers: %s.", phrase.Capital(family.Board(r.id)),
		strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), ", "))
	if len(line) == 1 {
		return text + " It is alone: connect the others, by which Packwright tells the pack, or name the pack below.",
			widgets.Warning, true
	}
	return fmt.Sprintf("%s The line has %s in all.", text, family.Count(len(line))), widgets.Accent, true
}

func (r *replacePage) assign(live *station.Live) {
	r.host.Refresh() // so that the job is for a port that has just been opened
	job, ok := r.host.BoardJob(false)
	if !ok {
		return
	}
	id := r.id
	r.pick(id)
	done := func(result change.Result) {
		if result.OK() {
			identity := result.Entry.Boards[0].Identity()
			r.numbered.Set(fmt.Sprintf("It has ID %d, and %s. Label it.", id, identity), widgets.Good)
			r.layOut()
		}
	}
	agreed(r.host, job, done, func(job settings.Job) (*change.Proposal, error) {
		proposal, err := change.SetID(job, protocol.FactoryID, id)
		if err != nil {
			return nil, err
		}
		proposal.Pauses = live.Monitor
		return proposal, nil
	})
}

func (r *replacePage) propose() {
	job, ok := r.host.BoardJob(false)
	if !ok {
		return
	}
	swap := change.Swap{ID: r.id, Pack: r.pack.Text, Again: true} // the question warns of a repeat
	r.picked = true
	r.host.RunOn(job, "Looking for the predecessor's settings", "Not replaced",
		func(ctx context.Context, job settings.Job) (func(), error) {
			replacement, err := change.Replace(ctx, job, swap)
			if err != nil {
				return nil, err
			}
			done := func(result change.Result) { r.showOutcome(replacement, result) }
			return func() { r.host.Offer(replacement.Proposal, done) }, nil
		})
}

func (r *replacePage) showOutcome(replacement *change.Replacement, result change.Result) {
	lines := []string{result.Summary(replacement.Job.Conn.Family), replacement.Origin()}
	tone := widgets.Good
	switch {
	case !result.OK():
		tone = widgets.Fault
	case len(replacement.Afterwards) > 0:
		tone = widgets.Warning
	default:
		lines = append(lines, "The swap is in the logbook. Inspect the pack to finish.")
	}
	r.outcome.Set(shell.Sentences(strings.Join(slices.Concat(lines, replacement.Afterwards), "\n")), tone)
	r.pack.SetText("") // the name is not for the next pack
	r.looked = ""
	r.layOut()
	r.page.Scroll.ScrollToBottom()
}
