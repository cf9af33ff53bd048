package maintenance

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// idsPage numbers new boards one at a time, renumbers one, and checks the network.
type idsPage struct {
	host  Host
	page  *shell.Page
	cards *fyne.Container
	built string
	// assignment is set while the guided loop runs; it began with before boards.
	assignment *maintenance.Assignment
	before     int
	// expected holds the IDs that were given out, for the check to insist on.
	expected []protocol.ID
	verdict  *widgets.Paragraph
}

func newIDsPage(host Host) *shell.Page {
	i := &idsPage{host: host, cards: widgets.Columns(480), verdict: widgets.NewNotice("", widgets.Good)}
	scroll := container.NewVScroll(i.cards)
	refresh := func(entered bool) {
		v := host.View()
		state := fmt.Sprint(i.family().Name, v.Live != nil, len(v.Ports), len(v.Garbled), v.Addresses == 0)
		if entered || state != i.built {
			i.built = state
			i.build()
		}
	}
	i.page = &shell.Page{Title: "IDs", Object: scroll, Scroll: scroll, Offline: shell.Always, Refresh: refresh}
	return i.page
}

func (i *idsPage) family() *protocol.Family { return likelyFamily(i.host) }

// likelyFamily is the connected or picked one, or else the first whose IDs can be set.
func likelyFamily(host Host) *protocol.Family {
	if host.View().Live != nil {
		return host.View().Family
	}
	if picked := host.Choice().Family; picked != nil {
		return picked
	}
	all := families.All()
	return all[slices.IndexFunc(all, maintenance.SetsIDs)]
}

func (i *idsPage) build() {
	family := i.family()
	if !maintenance.SetsIDs(family) {
		text := fmt.Sprintf("The IDs of %s boards cannot be set over the line.", family.Title)
		shell.Replace(i.cards, i.page.Scroll, shell.Muted(text))
		return
	}
	guided := i.introCard(family)
	if i.assignment != nil && i.host.View().Live != nil {
		guided = i.loopCard(family)
	}
	cards := []fyne.CanvasObject{guided}
	if i.host.View().Live != nil {
		cards = append(cards, widgets.Stack(widgets.Gap, i.checkCard(family), i.renumberCard(family)))
	}
	shell.Replace(i.cards, i.page.Scroll, cards...)
}

func idSelect(family *protocol.Family, selected protocol.ID) (*widgets.Select, func() protocol.ID) {
	var labels []string
	for _, id := range family.Addresses.Searched() {
		labels = append(labels, fmt.Sprint(id))
	}
	choice := widgets.NewSelect(labels, fmt.Sprint(max(selected, family.Addresses.First)), nil)
	return choice, func() protocol.ID { return family.Addresses.First + protocol.ID(max(choice.SelectedIndex(), 0)) }
}

func (i *idsPage) renumberCard(family *protocol.Family) fyne.CanvasObject {
	host := i.host
	free, _ := maintenance.FreeID(host.View().Live.Conn)
	oldChoice, old := idSelect(family, host.View().Current.ID)
	newChoice, wanted := idSelect(family, free)
	renumber := func() {
		job, ok := host.BoardJob(false)
		if !ok {
			return
		}
		from, to, live := old(), wanted(), host.View().Live
		host.Propose(job, func(_ context.Context, job settings.Job) (*change.Proposal, error) {
			p, err := change.SetID(job, from, to)
			if err != nil {
				return nil, err
			}
			p.Pauses = live.Monitor
			return p, nil
		}, nil)
	}
	return widgets.Card("Change an ID", 10,
		shell.Muted(fmt.Sprintf("For a %s that already has one. The others can stay connected.", family.Noun)),
		widgets.Row(shell.Label("Target ID"), widgets.Wide(70, oldChoice), shell.Label("New ID"),
			widgets.Wide(70, newChoice), widgets.NewButton("Change…", renumber)))
}

func (i *idsPage) checkCard(family *protocol.Family) fyne.CanvasObject {
	check := func() {
		job, ok := i.host.BoardJob(true)
		if !ok {
			return
		}
		live := i.host.View().Live
		work := func(ctx context.Context, job settings.Job) (func(), error) {
			survey, err := change.CheckNetwork(ctx, job, live.Monitor)
			if err != nil {
				return nil, err
			}
			return func() { i.showSurvey(family, survey) }, nil
		}
		i.host.ReadOn(job, "Checking the network", "Not checked", work)
	}
	return widgets.Card("Check the network", 10,
		shell.Muted(fmt.Sprintf("Looks for gaps in the IDs, and for two %s that share one.", family.Nouns())),
		i.verdict, widgets.Row(widgets.NewButton("Check", check)))
}

func (i *idsPage) showSurvey(family *protocol.Family, survey maintenance.Survey) {
	text, tone := strings.Join(survey.Problems(family, i.expected), "\n"), widgets.Fault
	if text == "" {
		text = phrase.Capital(connection.NameBoards(family, survey.IDs())) + ": no gaps, and no shared IDs."
		tone = widgets.Good
	}
	i.verdict.Set(text, tone)
	i.host.Tell(tone, text)
	i.build()
}
