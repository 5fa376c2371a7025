//go:build unix

package release_test

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	goFile    = regexp.MustCompile(`^// (\S+\.go)\n`)
	fixedPort = regexp.MustCompile(`127\.0\.0\.1:[1-9]\d+`)
	link      = regexp.MustCompile(`\]\(([^)#]+)[^)]*\)`)
)

// prelude stands a page in a scratch folder as if it were the checkout. What would test
// or measure the checkout itself is only checked for its form: .ci/run and 'make bench' run it.
const prelude = `set -euo pipefail
make() { command make -n -C "$SANGUINE" "$@" >/dev/null; }
go() {
	case "$*" in
	"run ./cmd/sanguine "*) command go -C "$SANGUINE" "$@" ;;
	"test ./"*) command go -C "$SANGUINE" list "$2" ;;
	*) command go "$@" ;;
	esac
}
sanguine-bench() { sanguine bench "$@" --help >/dev/null; }
`

func pages(t *testing.T) []string {
	t.Helper()
	var all []string
	for _, pattern := range []string{"*.md", "*/*.md", "test/*/*.md"} {
		matches, err := filepath.Glob(filepath.Join(checkout, pattern))
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, matches...)
	}
	return all
}

// script joins a page's blocks. A Go block is written to the file that its first line names, or else run.
func script(t *testing.T, page string) string {
	t.Helper()
	var body strings.Builder
	for _, block := range codeBlock.FindAllStringSubmatch(read(t, page), -1) {
		switch language, code := block[1], block[2]; {
		case language == "sh":
			body.WriteString(strings.ReplaceAll(code, "sanguine bench", "sanguine-bench"))
		case language == "go" && goFile.MatchString(code):
			fmt.Fprintf(&body, "cat > %s <<'BLOCK'\n%sBLOCK\n", goFile.FindStringSubmatch(code)[1], code)
		case language == "go":
			fmt.Fprintf(&body, "cat > block.go <<'BLOCK'\n%sBLOCK\ncommand go -C \"$SANGUINE\" build -o \"$PWD/block\" \"$PWD/block.go\"\n./block\n", code)
		case language != "text":
			t.Errorf("a block is marked %q: use sh or go if it runs, and text if it is output", language)
		}
	}
	ports := map[string]string{}
	return fixedPort.ReplaceAllStringFunc(body.String(), func(address string) string {
		if ports[address] == "" {
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			if err != nil {
				t.Fatal(err)
			}
			if ports[address] = listener.Addr().String(); listener.Close() != nil {
				t.Fatal("could not free a port")
			}
		}
		return ports[address]
	})
}

func TestEveryBlockOfTheDocsRuns(t *testing.T) {
	t.Parallel()
	for _, page := range pages(t) {
		name := strings.TrimPrefix(page, checkout+"/")
		body := script(t, page)
		if body == "" || name == "docs/fleets.md" { // the fleet's own tests run that page
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.Mkdir(filepath.Join(dir, "datasets"), 0o755); err != nil {
				t.Fatal(err)
			}
			output(t, "cp", "datasets/social.edgelist", "datasets/grid.edgelist", filepath.Join(dir, "datasets"))
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
			defer cancel()
			shell := exec.CommandContext(ctx, "bash", "-c", prelude+body)
			shell.Dir, shell.SysProcAttr, shell.WaitDelay = dir, &syscall.SysProcAttr{Setpgid: true}, time.Second
			shell.Env = append(os.Environ(), "SANGUINE="+checkout, "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
			if printed, err := shell.CombinedOutput(); err != nil {
				_ = syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) // the page's background jobs, if any are left
				t.Fatalf("%v\n%s", err, printed[max(0, len(printed)-4000):])
			}
		})
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	t.Parallel()
	for _, page := range pages(t) {
		for _, target := range link.FindAllStringSubmatch(codeBlock.ReplaceAllString(read(t, page), ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), target[1])); err != nil && !strings.Contains(target[1], "://") {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
