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
	"slices"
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
	return onFreePorts(t, body.String())
}

// onFreePorts swaps each loopback address of a script for a free one.
func onFreePorts(t *testing.T, script string) string {
	t.Helper()
	free := map[string]string{}
	var held []net.Listener // until all are chosen, so that no two are the same
	defer func() {
		for _, listener := range held {
			_ = listener.Close()
		}
	}()
	return fixedPort.ReplaceAllStringFunc(script, func(address string) string {
		if free[address] == "" {
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			if err != nil {
				t.Fatal(err)
			}
			held = append(held, listener)
			free[address] = listener.Addr().String()
		}
		return free[address]
	})
}

func TestEveryBlockOfTheDocsRuns(t *testing.T) {
	t.Parallel()
	for _, page := range pages(t) {
		name := strings.TrimPrefix(page, checkout+"/")
		body := script(t, page)
		if body == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			printed := runPage(t, body)
			if name == "docs/fleets.md" {
				wantPart(t, printed, "check passed")
			}
		})
	}
}

// runPage runs a page's script in a scratch folder, and returns what it printed.
func runPage(t *testing.T, body string) string {
	t.Helper()
	const shownBytes = 4000
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "datasets"), os.DirFS(filepath.Join(checkout, "datasets"))); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	defer cancel()
	shell := exec.CommandContext(ctx, "bash", "-c", prelude+body)
	shell.Dir = dir
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	shell.WaitDelay = time.Second
	// A page must not reach whatever server the developer has named.
	shell.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "NATS_") || strings.HasPrefix(variable, "SANGUINE_")
	})
	shell.Env = append(shell.Env, "SANGUINE="+checkout, "GOFLAGS="+os.Getenv("GOFLAGS")+" -ldflags=-w", "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
	printed, err := shell.CombinedOutput()
	if err != nil {
		_ = syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) // the page's background jobs, if any are left
		t.Fatalf("%v\n%s", err, printed[max(0, len(printed)-shownBytes):])
	}
	return string(printed)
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
