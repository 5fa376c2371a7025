//go:build unix

package fleet

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestTheBarSurvivesANarrowedTerminal(t *testing.T) {
	s := newShell(t).with("TMUX=", "LC_ALL=C.UTF-8")
	if _, err := exec.LookPath("tmux"); err != nil {
		t.Skip("tmux is needed for a terminal whose width can change")
	}
	tmux := func(args ...string) string {
		return s.run("tmux", append([]string{"-f", "/dev/null", "-S", "terminal"}, args...)...)
	}
	tmux(append([]string{"new-session", "-d", "-x", "120", "-y", "20", "sh", "-c", `seq 10; exec "$0" "$@"`, tally}, s.slowArgs("run", "--workers=1")...)...)
	defer tmux("kill-server")
	// shown waits for a bar, and returns the screen with its history.
	shown := func(bar string) (text string) {
		s.until("a bar like "+bar, func() bool {
			text = tmux("capture-pane", "-p", "-S", "-")
			return regexp.MustCompile(bar).MatchString(text)
		})
		return text
	}
	shown(`\d% \|.{23,24}\| .* committed`)
	tmux("resize-window", "-x", "40")
	shown(`\d% \|.{6,7}\| `)
	tmux("resize-window", "-x", "100")
	text := shown(`\d% \|.{18,19}\| `)
	if bars := regexp.MustCompile(`\d% \|`).FindAllString(text, -1); len(bars) != 1 || !strings.Contains(text, "\n10\n") {
		t.Errorf("the bar has left lines behind, or erased others:\n%s", text)
	}
}
