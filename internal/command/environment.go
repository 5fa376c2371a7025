package command

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

const variablePrefix = "SANGUINE_"

// rivalFlags choose another place for jobs, so one on the command line sets a variable aside.
var rivalFlags = map[string][]string{
	"nats":   {"data", "listen"},
	"data":   {"nats"},
	"listen": {"nats"},
}

// flagOfVariable returns the flag that a variable stands for, or nil.
func flagOfVariable(flags *pflag.FlagSet, variable string) *pflag.Flag {
	name, ours := strings.CutPrefix(variable, variablePrefix)
	if !ours || name == "HELP" || name == "VERSION" {
		return nil
	}
	return flags.Lookup(strings.ReplaceAll(strings.ToLower(name), "_", "-"))
}

// flagsFromEnvironment sets each flag that was not given from its variable: SANGUINE_IN_FLIGHT for --in-flight.
func flagsFromEnvironment(flags *pflag.FlagSet) error {
	var given []string
	flags.Visit(func(flag *pflag.Flag) { given = append(given, flag.Name) })
	isGiven := func(name string) bool { return slices.Contains(given, name) }
	for _, setting := range os.Environ() {
		variable, value, _ := strings.Cut(setting, "=")
		flag := flagOfVariable(flags, variable)
		if flag == nil || value == "" || isGiven(flag.Name) || slices.ContainsFunc(rivalFlags[flag.Name], isGiven) {
			continue
		}
		if err := flags.Set(flag.Name, value); err != nil {
			return fmt.Errorf("%s: %w", variable, err)
		}
	}
	return nil
}
