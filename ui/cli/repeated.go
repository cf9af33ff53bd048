package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// repeats names each flag that is given two values. The last counts, as scripts that append a flag expect.
func repeats(root *cobra.Command, args []string) []string {
	cmd, rest, _ := root.Find(args) // running the command reports a wrong name
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.AddFlagSet(cmd.LocalFlags())
	set.AddFlagSet(cmd.InheritedFlags())
	given := map[string]string{}
	var notes []string
	_ = set.ParseAll(rest, func(flag *pflag.Flag, text string) error { // and any other mistake in the flags
		for _, v := range singleValues(flag, text) {
			earlier, seen := given[v.name]
			if seen && canonical(flag, earlier) != canonical(flag, v.text) {
				note := fmt.Sprintf("--%s is given twice: %q counts, and %q does not.", v.name, v.text, earlier)
				notes = append(notes, note)
			}
			given[v.name] = v.text
		}
		return nil
	})
	return notes
}

// singleValue is something of which a command can have only one.
type singleValue struct{ name, text string }

func singleValues(flag *pflag.Flag, text string) []singleValue {
	switch flag.Name {
	case "id": // it adds up
		return nil
	case "option":
		var values []singleValue
		for pair := range strings.SplitSeq(strings.ToLower(text), ",") {
			key, choice, _ := strings.Cut(pair, "=")
			values = append(values, singleValue{"option " + key, choice})
		}
		return values
	default:
		return []singleValue{{flag.Name, text}}
	}
}

// canonical gives two spellings of one value the same text.
func canonical(flag *pflag.Flag, text string) string {
	duration, notDuration := time.ParseDuration(text)
	on, notBool := strconv.ParseBool(text)
	switch kind := flag.Value.Type(); {
	case kind == "duration" && notDuration == nil:
		return duration.String()
	case kind == "bool" && notBool == nil:
		return strconv.FormatBool(on)
	case flag.Name == "family" || flag.Name == "chemistry":
		return strings.ToLower(text)
	default:
		return text
	}
}
