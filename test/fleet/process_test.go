//go:build unix

package fleet

import (
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// patience bounds every wait, far above what a busy machine needs.
const patience = 2 * time.Minute

// shell is a user's terminal: a folder to work in, and variables.
type shell struct {
	*testing.T
	dir       string
	variables []string
}

func newShell(t *testing.T) shell {
	t.Parallel()
	dir := t.TempDir()
	return shell{T: t, dir: dir, variables: append(cleanEnvironment(), "TMPDIR="+dir)}
}

func (s shell) with(variables ...string) shell {
	s.variables = slices.Concat(s.variables, variables)
	return s
}

func (s shell) path(name string) string { return filepath.Join(s.dir, name) }

func (s shell) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s shell) write(name, text string) { s.check(os.WriteFile(s.path(name), []byte(text), 0o600)) }

func (s shell) until(what string, holds func() bool) {
	s.Helper()
	for began := time.Now(); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Since(began) > patience {
			s.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (s shell) expect(text, pattern string) []string {
	s.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		s.Fatalf("want %q in:\n%s", pattern, text)
	}
	return match
}

// transcript is what a process has written so far.
type transcript struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (t *transcript) Write(data []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.text.Write(data)
}

func (t *transcript) String() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.text.String()
}

type process struct {
	shell          shell
	cmd            *exec.Cmd
	stdout, stderr transcript
	exited         atomic.Bool
}

// start runs a command in the background, until the test ends at the latest.
func (s shell) start(binary string, args ...string) *process {
	s.Helper()
	p := &process{shell: s, cmd: exec.Command(binary, args...)}
	p.cmd.Dir = s.dir
	p.cmd.Env = s.variables
	p.cmd.Stdout = &p.stdout
	p.cmd.Stderr = &p.stderr
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	p.cmd.WaitDelay = time.Second
	s.check(p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // wait reads the exit code
		p.exited.Store(true)
	}()
	s.Cleanup(func() {
		if !p.exited.Load() {
			_ = syscall.Kill(-p.cmd.Process.Pid, syscall.SIGKILL) // its own group
			p.wait()
		}
		if s.Failed() {
			s.Logf("%s\n%s%s", p.cmd, tail(p.stdout.String(), 1000), tail(p.stderr.String(), 2500))
		}
	})
	return p
}

func tail(text string, size int) string { return text[max(0, len(text)-size):] }

// again starts the process's command anew.
func (p *process) again() *process { return p.shell.start(p.cmd.Path, p.cmd.Args[1:]...) }

func (p *process) signal(signal syscall.Signal) { p.shell.check(p.cmd.Process.Signal(signal)) }

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	p.wait()
}

func (p *process) wait() (code int) {
	p.shell.Helper()
	p.shell.until(p.cmd.String()+" to exit", p.exited.Load)
	return p.cmd.ProcessState.ExitCode()
}

// exits waits for an exit code, and for a pattern on standard error.
func (p *process) exits(code int, pattern string) {
	p.shell.Helper()
	if got := p.wait(); got != code {
		p.shell.Fatalf("%s: exit code %d, want %d\n%s", p.cmd, got, code, &p.stderr)
	}
	p.shell.expect(p.stderr.String(), pattern)
}

// says waits for a pattern in one of the process's outputs.
func (p *process) says(output *transcript, pattern string) []string {
	p.shell.Helper()
	compiled := regexp.MustCompile(pattern)
	p.shell.until(p.cmd.String()+" to say "+pattern, func() bool { return p.exited.Load() || compiled.MatchString(output.String()) })
	return p.shell.expect(output.String(), pattern)
}

// url waits for a server to listen.
func (p *process) url() string { return p.says(&p.stdout, `^(\S+)\n`)[1] }

// run returns the standard output of a command that must succeed.
func (s shell) run(binary string, args ...string) string {
	s.Helper()
	p := s.start(binary, args...)
	p.exits(0, "")
	return p.stdout.String()
}

// Ports come from below the range that systems hand out, so that one stays free while its server restarts.
var lastPort = func() *atomic.Int32 {
	port := new(atomic.Int32)
	port.Store(20000 + rand.Int32N(10000))
	return port
}()

func freeAddress() string {
	for {
		address := "127.0.0.1:" + strconv.Itoa(int(lastPort.Add(1)))
		if listener, err := net.Listen("tcp", address); err == nil && listener.Close() == nil {
			return address
		}
	}
}
