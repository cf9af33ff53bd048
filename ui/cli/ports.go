package cli

import (
	"context"
	"fmt"
	"packwright/app/prefs"
	"packwright/protocol/port"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"
)

type portJSON struct {
	Port     string  `json:"port"`
	Adapter  *string `json:"adapter"`
	USB      *string `json:"usb_id"`
	Serial   *string `json:"serial_number"`
	Probed   bool    `json:"probed"`
	Excluded bool    `json:"excluded"`
}

func orNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func (p *program) portsCommand() *cobra.Command {
	var exclude, include string
	cmd := &cobra.Command{
		Use: "ports", Short: "List serial ports", Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error { return p.listPorts(cmd.Context(), exclude, include) },
	}
	cmd.Flags().StringVar(&exclude, "exclude", "", "keep Auto away from this `port` for good")
	cmd.Flags().StringVar(&include, "include", "", "let Auto try an excluded `port` again")
	return cmd
}

func (p *program) listPorts(ctx context.Context, exclude, include string) error {
	q, err := p.query(nil)
	if err != nil {
		return err
	}
	ports, err := q.Ports.List(ctx)
	if err != nil {
		return err
	}
	if exclude != "" {
		q.Excluded, err = p.setExcluded(ports, exclude, true)
	}
	if include != "" && err == nil {
		q.Excluded, err = p.setExcluded(ports, include, false)
	}
	if err != nil {
		return err
	}
	listed := []portJSON{}
	table := tabwriter.NewWriter(p.Out, 0, 0, 2, ' ', 0)
	for _, info := range ports {
		row := portJSON{
			Port: info.Name, Adapter: orNull(info.Describe()), USB: orNull(info.USB), Serial: orNull(info.Serial),
			Probed: q.MayProbe(info), Excluded: slices.Contains(q.Excluded, info.Key()),
		}
		listed = append(listed, row)
		if !p.json {
			fmt.Fprintf(table, "%s\t%s\t%s\n", info.Name, info.Describe(), portRemark(info, row))
		}
	}
	if p.json {
		return p.printJSON(map[string][]portJSON{"ports": listed})
	}
	if len(ports) == 0 {
		p.say("There are no serial ports. Plug the adapter in, and check that its driver is installed.")
	}
	return table.Flush()
}

func portRemark(info port.Info, row portJSON) string {
	switch {
	case info.Missing:
		return "(does not exist)"
	case row.Excluded:
		return "(excluded from Auto)"
	case !row.Probed:
		return "(tried only when picked)"
	default:
		return ""
	}
}

func (p *program) setExcluded(ports []port.Info, name string, excluded bool) (keys []string, err error) {
	at := slices.IndexFunc(ports, func(info port.Info) bool { return info.Name == name })
	if at < 0 {
		return nil, fmt.Errorf(`there is no port %s; plug it in, and use its name as "packwright ports" lists it`, name)
	}
	dir, err := p.userHome()
	if err != nil {
		return nil, err
	}
	err = prefs.Update(dir, func(remembered *prefs.Prefs) {
		remembered.SetExcluded(ports[at].Key(), excluded)
		keys = remembered.Excluded
	})
	return keys, err
}
