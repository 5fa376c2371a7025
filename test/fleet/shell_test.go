//go:build unix

package fleet

import (
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestVersionAndCompletion(t *testing.T) {
	s := newShell(t)
	s.expect(s.run(tally, "version"), `^sanguine \S+ \(nats-server 2.*\napp tally 0\+\w+\n$`)
	s.expect(s.run(tally, "--version"), `^sanguine \S+ \(`)
	s.expect(s.run(tally, "completion", "bash"), "__start_tally")
	for words, want := range map[string]string{
		"run ": "tally\tcolour", "submit tally g --mode ": "sequential", "run --wan ": "lab50",
		"info --format ": "graphml", "serve --role ": "monitor", "run tally g --param ": "rounds=",
	} {
		s.expect(s.run(tally, strings.Split("__complete "+words, " ")...), want)
	}
}

func TestACleanRunLogsOnlyInformationAsJSON(t *testing.T) {
	s := newShell(t)
	p := s.start(sanguine, "run", "color", smallGraph, "--log-json")
	p.exits(0, "check passed")
	for line := range strings.Lines(p.stderr.String()) {
		var logged struct{ Level, Message string }
		if err := json.Unmarshal([]byte(line), &logged); err != nil || logged.Level != "info" || logged.Message == "" {
			t.Errorf("it logged %q (%v)", line, err)
		}
	}
}

func TestFlagsFromVariables(t *testing.T) {
	s := newShell(t).with("SANGUINE_MODE=sequential", "SANGUINE_NO_CHECK=true")
	s.start(tally, "run", "tally", smallGraph).exits(0, "(?s)sequential on.*check skipped")
	s.start(tally, "run", "tally", smallGraph, "--mode=optimistic").exits(0, "optimistic on")
	s.with("SANGUINE_IN_FLIGHT=many").start(tally, "run", "tally", smallGraph).exits(2, "SANGUINE_IN_FLIGHT: invalid argument")
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	s := newShell(t)
	for _, args := range [][]string{{"run", "color", graph, "-q"}, {"generate", "grid", "-q"}, {"apps"}} {
		reader, writer, err := os.Pipe()
		s.check(err)
		s.check(reader.Close())
		var stderr strings.Builder
		cmd := exec.Command(sanguine, args...)
		cmd.Env = s.variables
		cmd.Stdout = writer
		cmd.Stderr = &stderr
		if err := cmd.Run(); err != nil || stderr.Len() > 0 || len(must(os.ReadDir(s.dir))) > 0 {
			t.Errorf("%v: %v, %q, and left %v", args, err, &stderr, must(os.ReadDir(s.dir)))
		}
		s.check(writer.Close())
	}
}

func TestNoColor(t *testing.T) {
	s := newShell(t).with("TERM=xterm", "NO_COLOR=")
	if exec.Command("script", "--version").Run() != nil {
		t.Skip("util-linux's script is needed for a terminal")
	}
	coloured := func(s shell) bool {
		return strings.Contains(s.run("script", "-qec", sanguine+" run color "+smallGraph+" -v", os.DevNull), "\x1b[")
	}
	if !coloured(s) || coloured(s.with("NO_COLOR=1")) {
		t.Error("a terminal must get colour unless NO_COLOR is set")
	}
}
