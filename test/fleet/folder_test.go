//go:build unix

package fleet

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/sanguine-graph/sanguine/runtime/env/bus"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// interruptedRun stops an embedded run mid-job, and opens its gate.
func (s shell) interruptedRun(signal syscall.Signal) *process {
	run := s.start(tally, s.slowArgs("run", "--data=job", "--batch=64", "--param=pace=3", "-vvv")...)
	run.says(&run.stderr, "verdict.* seq=8 ")
	run.signal(signal)
	run.wait()
	s.write("gate", "")
	return run
}

// streamFile returns the path of a file of the journal, the objects or the registry.
func (s shell) streamFile(folder, stream, name string) string {
	return must(filepath.Glob(filepath.Join(s.path(folder), "jetstream/*/streams", stream+"*", name)))[0]
}

func TestResumeAfterInterrupt(t *testing.T) {
	s := newShell(t)
	s.interruptedRun(syscall.SIGINT).exits(1, `interrupted; 'tally resume --data job tally-\w+' finishes the job`)
	s.expect(s.run(tally, "status", "--data=job"), `waiting for a process to run it.*\nupdates  [1-9]`)
	s.start(tally, "result", "--data=job").exits(1, "has not finished")
	s.start(sanguine, "resume", "--data=job").exits(2, "needs the app tally")
	s = s.with("NATS_URL=not a URL", "SANGUINE_NATS=nor this") // --data wins
	s.delivers(vertices, "resume", "--data=job")
	s.delivers(vertices, "result", "--data=job")
	s.run(tally, "rm", "--data=job", s.expect(s.run(tally, "jobs", "--data=job", "--json"), `"job":"(.*?)"`)[1])
	if left := must(os.ReadDir(s.path("job/jetstream/$G/streams"))); len(left) != 1 {
		t.Errorf("left behind: %v", left)
	}
}

func TestResumeAfterATornWrite(t *testing.T) {
	s := newShell(t)
	s.interruptedRun(syscall.SIGKILL)
	journal := s.streamFile("job", "sanguine_journal", "msgs/1.blk")
	s.check(os.Truncate(journal, must(os.Stat(journal)).Size()-13))
	s.check(os.MkdirAll(s.path("job/jetstream/$G/streams/sanguine_journal_half/msgs"), 0o700))
	s.delivers(vertices, "resume", "--data=job")
}

func contents(dir string) map[string]string {
	files := map[string]string{}
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
		data, _ := os.ReadFile(path) // a folder has none
		files[path] = string(data)
		return nil
	})
	return files
}

func flipAt(offset func(size int) int) func(string) error {
	return func(path string) error {
		data := must(os.ReadFile(path))
		data[offset(len(data))] ^= 0x10
		return os.WriteFile(path, data, 0o600)
	}
}

// reconfigure changes a stream's settings and not their checksum, and dates them from now.
func reconfigure(later time.Duration) func(string) error {
	return func(path string) error {
		data := bytes.Replace(must(os.ReadFile(path)), []byte(`"max_consumers":-1`), []byte(`"max_consumers":99`), 1)
		return errors.Join(os.WriteFile(path, data, 0o600), os.Chtimes(path, time.Time{}, time.Now().Add(later)))
	}
}

func TestACrashBetweenAStreamsSettingsAndTheirChecksum(t *testing.T) {
	s := newShell(t)
	s.interruptedRun(syscall.SIGKILL)
	for _, stream := range []string{"sanguine_jobs", "sanguine_journal", "OBJ"} {
		s.check(reconfigure(time.Second)(s.streamFile("job", stream, "meta.inf")))
	}
	s.delivers(vertices, "resume", "--data=job")
}

func TestDamagedFolders(t *testing.T) {
	flip := flipAt(func(size int) int { return size / 2 })
	const untouched = "is damaged, and was left as it is"
	type harm struct {
		stream, file string
		do           func(path string) error
		want         string
	}
	always := []harm{
		{"sanguine_journal", "msgs/1.blk", flip, untouched},
		{"sanguine_journal", "msgs/1.blk", flipAt(func(int) int { return 2 }), untouched}, // a length, so that the rest looks torn
		{"sanguine_journal", "meta.inf", flip, untouched},
		{"sanguine_journal", "meta.inf", reconfigure(-time.Hour), untouched}, // as if it had decayed
		{"sanguine_journal", "meta.sum", os.Remove, untouched},
		{"OBJ", "msgs/1.blk", flip, untouched},
		{"sanguine_jobs", "msgs/1.blk", flip, untouched},
		{"sanguine_jobs", "../../../../format.json", os.Remove, untouched},
		{"sanguine_jobs", "../../../../format.json", func(path string) error { return os.WriteFile(path, []byte(`{"version":2}`), 0o600) }, "format version 2"},
	}
	t.Parallel()
	for signal, harms := range map[syscall.Signal][]harm{
		syscall.SIGINT: {
			{"sanguine_journal", "msgs/1.blk", halve, untouched},
			{"sanguine_journal", "msgs/1.blk", os.Remove, untouched},
			{"OBJ", "", os.RemoveAll, untouched},
		},
		syscall.SIGKILL: {
			{"OBJ", "msgs/1.blk", os.Remove, "snapshots of job .*: there is none"},
			{"sanguine_journal", "", os.RemoveAll, "journal: .*not found"},
		},
	} {
		t.Run(signal.String(), func(t *testing.T) {
			s := newShell(t)
			s.interruptedRun(signal)
			for _, h := range append(harms, always...) {
				s.check(os.RemoveAll(s.path("copy")))
				s.check(os.CopyFS(s.path("copy"), os.DirFS(s.path("job"))))
				s.check(h.do(s.streamFile("copy", h.stream, h.file)))
				before := contents(s.path("copy"))
				s.start(tally, "resume", "--data=copy").exits(1, h.want)
				if h.want == untouched && !reflect.DeepEqual(before, contents(s.path("copy"))) {
					t.Errorf("a folder with a damaged %s of %s was changed", h.file, h.stream)
				}
			}
		})
	}
}

func TestARunThatLacksABlockFails(t *testing.T) {
	s := newShell(t)
	s.interruptedRun(syscall.SIGINT)
	_, server := s.serving(sanguine, "serve", "--role=nats", "--data=job")
	id := filepath.Base(s.streamFile("job", "OBJ", ""))
	s.check(must(bus.New(s.jetStream(server.url())).Job(strings.TrimPrefix(id, "OBJ_sanguine_"))).Delete(t.Context(), job.BlockName(0)))
	server.signal(syscall.SIGTERM)
	server.exits(0, "")
	s.start(tally, "resume", "--data=job").exits(1, "block-0 of the graph is missing: the data is damaged")
}

func TestASlowUpdateIsNotStuckButTimesOut(t *testing.T) {
	s := newShell(t)
	s.start(tally, s.slowArgs("run", "--param=pace=1000000", "--timeout=20s")...).exits(1, "tally: timed out waiting for")
	if left := must(os.ReadDir(s.dir)); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestFullDisk(t *testing.T) {
	s := newShell(t)
	disk := s.path("disk")
	s.check(os.Mkdir(disk, 0o700))
	if output, err := exec.Command("mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk).CombinedOutput(); err != nil {
		t.Skipf("cannot mount a small disk: %v: %s", err, output)
	}
	t.Cleanup(func() { s.run("umount", disk) })
	fill := func(leave int64) {
		_ = os.WriteFile(s.path("disk/filler"), make([]byte, 16<<20), 0o600) // it stops when the disk is full
		s.check(os.Truncate(s.path("disk/filler"), must(os.Stat(s.path("disk/filler"))).Size()-leave))
	}
	const full = "the disk is full, or nearly"
	fill(0)
	s.start(tally, "run", "tally", graph, "--data=disk/job").exits(1, full)
	fill(64 << 10)
	s.start(tally, "run", "tally", graph, "--data=disk/job").exits(1, full)
	s.check(os.Remove(s.path("disk/filler")))

	run := s.start(tally, s.slowArgs("run", "--data=disk/job", "--batch=64", "--param=pace=3", "-vvv")...)
	run.says(&run.stderr, "verdict.* seq=8 ")
	fill(0)
	run.exits(1, full+".*once there is room, 'tally resume --data disk/job")
	s.write("gate", "")
	s.start(tally, "resume", "--data=disk/job").exits(1, full)
	fill(16 << 10)
	s.start(tally, "resume", "--data=disk/job").exits(1, full)
	s.check(os.Remove(s.path("disk/filler")))
	s.delivers(vertices, "resume", "--data=disk/job")
}
