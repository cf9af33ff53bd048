package cli

import (
	"cmp"
	"errors"
	"fmt"
	"packwright/app/inspect"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"
)

type packJSON struct {
	Name      string  `json:"name"`
	Family    string  `json:"family"`
	Boards    int     `json:"boards"`
	Visits    int     `json:"visits"`
	LastVisit *string `json:"last_visit"`
	Verdict   *string `json:"last_verdict"`
}

type packsJSON struct {
	Packs []packJSON `json:"packs"`
	// Visits and Swaps are set for one pack.
	Visits []visitJSON `json:"visits,omitzero"`
	Swaps  []swapJSON  `json:"swaps,omitzero"`
	// Unusable holds the paths of the files that were passed over.
	Unusable []string `json:"unusable_files"`
}

type visitJSON struct {
	Number     int    `json:"visit"`
	Time       string `json:"time"`
	Technician string `json:"technician"`
	Notes      string `json:"notes"`
	inspect.Result
	Devices []logbook.Board `json:"devices"`
}

type swapJSON struct {
	Time   string           `json:"time"`
	ID     protocol.ID      `json:"id"`
	Old    *string          `json:"old_serial_number"`
	New    *string          `json:"new_serial_number"`
	Source logbook.Source   `json:"source"`
	Result protocol.Outcome `json:"result"`
}

// packLister is one run of packs.
type packLister struct {
	*program
	rename, reportPath string
	visit              int
}

func (p *program) packsCommand() *cobra.Command {
	l := &packLister{program: p}
	cmd := &cobra.Command{
		Use: "packs [NAME]", Short: "Show the logbook: all packs, or one pack's visits", Args: takes(0, 1), RunE: l.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&l.rename, "rename", "", "give the pack another `name`")
	flags.StringVar(&l.reportPath, "report", "", "write a visit's HTML report to this `file`")
	flags.IntVar(&l.visit, "visit", 0, "the `number` of the visit to report, if not the last")
	return cmd
}

func (l *packLister) run(cmd *cobra.Command, args []string) error {
	renames := cmd.Flags().Changed("rename")
	switch {
	case len(args) == 0 && (renames || l.reportPath != ""):
		return errors.New("say which pack: packwright packs NAME")
	case cmd.Flags().Changed("visit") && l.reportPath == "":
		return errors.New("--visit picks the visit for a report; add --report FILE.html")
	}
	dir, err := l.recordsHome()
	if err != nil {
		return err
	}
	if l.demo {
		if err := visit.SeedDemo(cmd.Context(), dir, nil); err != nil {
			l.say("Warning: %v.", err)
		}
	}
	book := logbook.Open(dir)
	if len(args) == 0 {
		return l.listPacks(book)
	}
	pack, err := book.Find(args[0])
	if errors.Is(err, logbook.ErrUnknownPack) {
		return fmt.Errorf("%w; \"packwright packs\" lists them", err)
	}
	if err == nil && renames {
		pack, err = book.Rename(pack.Key, l.rename)
	}
	if err != nil {
		return err
	}
	history := pack.History()
	if l.reportPath != "" {
		saved, err := visit.SaveReport(dir, history, cmp.Or(l.visit, history.LastNumber()), l.demo, l.reportPath)
		if err != nil {
			return err
		}
		l.sayReport(saved)
	}
	return l.listVisits(history)
}

func (l *packLister) listPacks(book logbook.Book) error {
	packs, problems, err := book.Packs()
	if err != nil {
		return err
	}
	result := l.newPacksJSON(packs, problems)
	if l.json {
		return l.printJSON(result)
	}
	if len(packs) == 0 {
		l.say("The logbook has no packs yet. \"packwright inspect\" enters the one that is connected.")
		return nil
	}
	table := tabwriter.NewWriter(l.Out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "pack\tfamily\tboards\tvisits\tlast visit\tverdict")
	for _, pack := range packs {
		fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%s\t%s\n", visit.OneLine(pack.Name), pack.Family,
			pack.Boards, pack.Visits, visit.When(pack.LastVisit), pack.LastVerdict)
	}
	return table.Flush()
}

// newPacksJSON also warns of the problems.
func (l *packLister) newPacksJSON(packs []logbook.Pack, problems []logbook.Problem) packsJSON {
	result := packsJSON{Packs: []packJSON{}, Unusable: []string{}}
	for _, pack := range packs {
		result.Packs = append(result.Packs, packJSON{
			pack.Name, pack.Family, pack.Boards, pack.Visits, timeOrNull(pack.LastVisit), orNull(pack.LastVerdict),
		})
	}
	for _, problem := range problems {
		l.say("Warning: %v.", problem)
		result.Unusable = append(result.Unusable, problem.Path)
	}
	return result
}

func timeOrNull(t time.Time) *string {
	if t.IsZero() {
		return nil
	}
	return new(t.Format(time.RFC3339))
}

func (l *packLister) listVisits(h logbook.History) error {
	family, err := visit.Family(h.Pack)
	if err != nil {
		return err
	}
	result := l.newPacksJSON([]logbook.Pack{h.Pack}, h.Pack.Problems)
	if l.json {
		result.Visits, result.Swaps = []visitJSON{}, []swapJSON{}
		for _, v := range h.Visits {
			result.Visits = append(result.Visits, visitJSON{
				v.Number(), v.Time.Format(time.RFC3339), v.Technician, v.Notes, visit.Result(family, v), v.Devices,
			})
		}
		for _, s := range h.Swaps {
			result.Swaps = append(result.Swaps, swapJSON{
				s.Time.Format(time.RFC3339), s.ID, orNull(s.Old), orNull(s.New), s.Source, s.Result,
			})
		}
		return l.printJSON(result)
	}
	fmt.Fprintf(l.Out, "%s: %s, %s\n", visit.OneLine(h.Pack.Name), family.Title, family.Count(h.Pack.Boards))
	table := tabwriter.NewWriter(l.Out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "no.\ttime\tresult\ttechnician\twhat")
	for _, row := range visit.Rows(family, h) {
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\n",
			row.Number, visit.When(row.Time), row.Result, row.Technician, row.Text)
	}
	return table.Flush()
}
