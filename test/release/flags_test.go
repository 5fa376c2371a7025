package release_test

import (
	"regexp"
	"strings"
	"testing"
)

var (
	commandLine = regexp.MustCompile(`(?m)^([a-z]+)\t`)
	flagLine    = regexp.MustCompile(`(?m)^ +((?:-\w, )?--[a-z-]+)( \S)?`)
	appLine     = regexp.MustCompile(`^(\w+): |^ +(\w+=\S+ +\w+)`)
)

func TestCommandsAndFlagsAreAsRecorded(t *testing.T) {
	t.Parallel()
	var current []string
	for _, command := range commandLine.FindAllStringSubmatch(output(t, binary, "__complete", ""), -1) {
		current = append(current, command[1])
		_, flags, _ := strings.Cut(output(t, binary, command[1], "--help"), "Flags:")
		for _, flag := range flagLine.FindAllStringSubmatch(flags, -1) {
			line := command[1] + " " + flag[1]
			if flag[2] != "" {
				line += " VALUE"
			}
			current = append(current, line)
		}
	}
	app := ""
	for _, line := range lines(output(t, binary, "apps")) {
		if match := appLine.FindStringSubmatch(line); match != nil && match[1] != "" {
			app = "app " + match[1]
			current = append(current, app)
		} else if match != nil {
			current = append(current, app+" "+strings.Join(strings.Fields(match[2]), " "))
		}
	}
	compareRecord(t, "testdata/flags.txt", current)
}
