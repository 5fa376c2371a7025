//go:build unix

package fleet

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

var repairingApps = []string{"color", "mis", "matching", "wcc", "bfs", "sssp", "kcore", "pagerank"}

// replay streams a temporal graph through a job of each repairing app, while their processes are killed.
type replay struct {
	messages   int // from the file's start, or zero for all
	window     int // in messages, as are the next two
	perChange  int
	perStretch int // each has one crash, and ends in a checkpoint
	directed   bool
	seed       uint64
}

func TestReplayOfATemporalGraph(t *testing.T) {
	replay{messages: 700, window: 300, perChange: 20, perStretch: 200, seed: rand.Uint64()}.run(newShell(t))
}

// replayRun is a replay under way.
type replayRun struct {
	replay
	shell
	random    *rand.Rand
	graph     *window
	processes []*process // the server, and then the workers
	feeders   []*feeder  // by app
	changes   int
}

func (r replay) run(s shell) {
	path := filepath.Join(os.Getenv("SANGUINE_TESTDATA"), "temporal", "CollegeMsg.txt.gz")
	if _, err := os.Stat(path); err != nil {
		s.Skip("SANGUINE_TESTDATA has no temporal/CollegeMsg.txt.gz")
	}
	if exec.Command("python3", "-c", "import importlib.util as u, sys; sys.exit(not u.find_spec('networkx'))").Run() != nil {
		s.Skip("python3 with networkx is missing")
	}
	s.Logf("seed %d", r.seed)
	messages := s.readMessages(path)
	if r.messages > 0 {
		messages = messages[:r.messages]
	}
	run := &replayRun{replay: r, shell: s, random: rand.New(rand.NewPCG(r.seed, 0)), graph: newWindow(messages, r.window, r.directed)}
	run.begin()
	var checkpoints []string
	for run.graph.end < len(messages) {
		run.stretch()
		checkpoints = append(checkpoints, run.checkpoint())
	}
	for _, f := range run.feeders {
		f.countedOnce(run.changes)
		s.Logf("%s: %d settlements, of which %d ran again from the start", f.id, f.last.Number, f.restarts)
		f.expect(f.run(sanguine, "verify", f.id), "equals a serial run")
	}
	script := must(filepath.Abs("testdata/check_window.py"))
	args := []string{script, must(filepath.Abs(path)), fmt.Sprint(r.window), fmt.Sprint(r.directed), run.graph.root}
	verdict := s.run("python3", append(args, checkpoints...)...)
	s.Log(run.changes, "changes;", s.expect(verdict, fmt.Sprint(len(checkpoints)*len(repairingApps), " results agree with networkx"))[0])
}

func (r *replayRun) begin() {
	var server *process
	r.shell, server = r.serving(sanguine, "serve", "--data=jobs")
	r.processes = []*process{server, r.start(sanguine, "worker", "--workers=1"), r.start(sanguine, "worker", "--workers=1")}
	js := r.reconnecting(server.url())
	r.Cleanup(func() {
		for _, f := range r.feeders {
			if r.Failed() && f.last.Through < f.acknowledged {
				r.start(sanguine, "status", f.id).wait() // which the failure then shows
			}
		}
	})
	r.write("window.txt", r.graph.edgeList())
	for _, app := range repairingApps {
		args := []string{app, "window.txt", fmt.Sprint("--directed=", r.directed), "--snapshot-bytes=200000"}
		if app == "bfs" || app == "sssp" {
			args = append(args, "--param=source="+r.graph.root)
		}
		r.feeders = append(r.feeders, r.feederOf(js, sanguine, r.submit(sanguine, args...)))
	}
}

func (r *replayRun) stretch() {
	changes := r.perStretch / r.perChange
	crashAt := r.random.IntN(changes)
	for i := range changes {
		operations := r.graph.slide(r.perChange)
		if len(operations) == 0 {
			return
		}
		r.changes++
		id := fmt.Sprint(r.changes)
		if i == crashAt {
			for _, f := range r.feeders { // so that the crash meets changes that may or may not be stored
				r.check(f.js.Conn().Publish(f.subject("change"), changeRequest(id, operations...)))
			}
			r.crash()
		}
		for _, f := range r.feeders {
			f.send(id, operations...)
		}
	}
}

// crash kills some of the processes, and starts them again.
func (r *replayRun) crash() {
	victims := r.random.Perm(len(r.processes))[:1+r.random.IntN(len(r.processes))]
	for _, victim := range victims {
		r.processes[victim].kill()
	}
	for victim, p := range r.processes {
		if !p.exited.Load() {
			continue
		}
		if p.cmd.ProcessState.Exited() {
			r.Fatalf("%s ended by itself", p.cmd)
		}
		r.processes[victim] = p.again()
		r.processes[0].url()
	}
}

// checkpoint keeps each result in a folder, whose name is the window's end.
func (r *replayRun) checkpoint() (folder string) {
	folder = fmt.Sprint(r.graph.end)
	r.check(os.Mkdir(r.path(folder), 0o700))
	for i, f := range r.feeders {
		r.write(filepath.Join(folder, repairingApps[i]), f.agrees(sanguine))
	}
	r.Logf("%s messages, %d changes", folder, r.changes)
	return folder
}
