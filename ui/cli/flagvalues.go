package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// idList is the value of --id. Given more than once, it adds up.
type idList struct{ text *string }

func (l idList) String() string { return *l.text }

func (idList) Type() string { return "string" }

func (l idList) Set(text string) error {
	isAll := func(text string) bool { return strings.EqualFold(strings.TrimSpace(text), "all") }
	switch {
	case *l.text == "" || isAll(text):
		*l.text = text
	case !isAll(*l.text):
		*l.text += "," + text
	}
	return nil
}

// spaceInIDs notices a list of IDs that the shell has split at a space.
// spare holds the arguments that could be its rest.
func spaceInIDs(cmd *cobra.Command, spare []string) error {
	ids := cmd.Flag("id").Value.String()
	looksLikeIDs := func(arg string) bool { return arg != "" && strings.Trim(arg, "0123456789,-") == "" }
	unfinished := strings.HasSuffix(ids, ",") || strings.HasSuffix(ids, "-")
	if unfinished || ids != "" && slices.ContainsFunc(spare, looksLikeIDs) {
		return fmt.Errorf("--id: the list ends after %q; write it without spaces, as in --id 1,2,3", ids)
	}
	return nil
}

// explainFlag puts advice in the place of Go's words for a value that does not parse.
func explainFlag(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		flag, text := invalid.GetFlag(), invalid.GetValue()
		if advice := valueAdvice(flag, text); advice != "" {
			return fmt.Errorf("--%s: %q %s", flag.Name, text, advice)
		}
	}
	return fmt.Errorf("%w; see \"%s --help\"", err, cmd.CommandPath())
}

func valueAdvice(flag *pflag.Flag, text string) string {
	_, notNumber := strconv.ParseFloat(text, 64)
	switch kind := flag.Value.Type(); {
	case kind == "duration" && notNumber == nil:
		return fmt.Sprintf("needs a unit: %[1]sms for milliseconds, %[1]ss for seconds or %[1]sm for minutes", text)
	case kind == "duration":
		return "is not a time; write it as 200ms, 1.5s, 10m or 2h"
	case flag.Name == "baud":
		return "is not a baud rate; use digits alone, such as 9600"
	case kind == "uint8":
		return "is not an ID; use a whole number from 0 to 255"
	case strings.Contains(kind, "int"):
		return "is not a whole number; use digits alone"
	case kind == "bool":
		return "is neither true nor false; give the flag with no value"
	default:
		return ""
	}
}
