package command

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// argumentMeanings explain the words in the commands' usage lines.
var argumentMeanings = map[string]string{
	"APP":     "one of the apps that the command apps lists",
	"GRAPH":   "a graph's file, or - for standard input",
	"JOB":     "one of the ids that the command jobs lists",
	"IN":      "the file to read",
	"OUT":     "the file to write",
	"CHANGES": "a file of changes, or - for standard input",
	"VERTEX":  "a vertex's name",
}

// argumentsOfUse checks a command's arguments against its usage line, in which [X] may be left out and X... repeated.
func argumentsOfUse(cmd *cobra.Command, args []string) error {
	words := strings.Fields(cmd.Use)[1:]
	var missing []string
	for _, word := range words[min(len(args), len(words)):] {
		if !strings.HasPrefix(word, "[") {
			missing = append(missing, explainArgument(cmd, strings.TrimSuffix(word, "...")))
		}
	}
	switch {
	case len(missing) > 0:
		return fmt.Errorf("%s is missing %s", cmd.Name(), strings.Join(missing, ", and "))
	case len(args) <= len(words) || strings.Contains(cmd.Use, "..."):
		return nil
	case len(words) == 0:
		return fmt.Errorf("%s takes only flags, and %q is none", cmd.Name(), args[0])
	}
	return fmt.Errorf("%s takes %s, so %q is one argument too many", cmd.Name(), strings.Join(words, " "), args[len(words)])
}

func explainArgument(cmd *cobra.Command, word string) string {
	if len(cmd.ValidArgs) > 0 {
		return word + ": one of " + strings.Join(cmd.ValidArgs, ", ")
	}
	if meaning := argumentMeanings[word]; meaning != "" {
		return word + ": " + meaning
	}
	return word
}
