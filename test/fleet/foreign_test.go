//go:build unix

package fleet

import (
	"os"
	"regexp"
	"strings"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

// startForeign starts a NATS server that is not Sanguine's, and returns its URL.
func (s shell) startForeign(options *natsserver.Options) string {
	return s.foreign(options).ClientURL()
}

func (s shell) foreign(options *natsserver.Options) *natsserver.Server {
	options.Host = "127.0.0.1"
	options.Port = natsserver.RANDOM_PORT
	options.NoSigs = true
	options.StoreDir = s.TempDir()
	server, err := natsserver.NewServer(options)
	s.check(err)
	server.Start()
	s.Cleanup(server.Shutdown)
	if !server.ReadyForConnections(patience) {
		s.Fatal("the server did not start")
	}
	return server
}

// configured reads a server's configuration file.
func (s shell) configured(text string) *natsserver.Options {
	options := &natsserver.Options{}
	s.check(options.ProcessConfigString(text))
	return options
}

// runsAJob has one process serve a job, work on it and stay up.
func (s shell) runsAJob(flags ...string) {
	s.Helper()
	s.start(tally, "fleet", "--workers=1", "--role=leader,replica", "--memory=1MiB")
	s.start(tally, append([]string{"run", "tally", graph}, flags...)...).exits(0, "check passed")
	s.run(tally, "verify")
}

func TestAServersLimitsAreFitted(t *testing.T) {
	t.Parallel()
	for name, config := range map[string]string{
		"tight": `
			max_payload: 4KB
			jetstream { max_memory_store: 0, limits { max_request_batch: 1, max_ack_pending: 1 } }
			accounts { A { users: [{user: a}], jetstream { max_bytes_required: true, max_file: 64MB, max_memory: 0, max_consumers: 1 } } }
			no_auth_user: a`,
		"roomy": "max_payload: 64MB\n jetstream {}",
	} {
		t.Run(name, func(t *testing.T) {
			s := newShell(t)
			s.with("NATS_URL=" + s.startForeign(s.configured(config))).runsAJob()
		})
	}
}

func TestALimitThatIsTooLowIsNamed(t *testing.T) {
	s := newShell(t)
	for limit, want := range map[string]string{
		"max_streams: 1": "max_streams is too low",
		"max_file: 1KB":  "max_file is too low",
		"max_bytes_required: true, store_max_stream_bytes: 1KB": "store_max_stream_bytes is too low",
	} {
		url := s.startForeign(s.configured("jetstream {}\n no_auth_user: a\n accounts { A { users: [{user: a}], jetstream { " + limit + " } } }"))
		must(s.jetStream(url).CreateStream(t.Context(), jetstream.StreamConfig{Name: "theirs", MaxBytes: 1}))
		s.start(tally, "submit", "tally", graph, "--nats", url).exits(1, want)
	}
}

func TestTheDocumentedPermissions(t *testing.T) {
	s := newShell(t)
	config := regexp.MustCompile(`\$\w+_PASSWORD`).ReplaceAllString(string(must(os.ReadFile("../../docs/nats.conf"))), "secret")
	address := strings.TrimPrefix(s.startForeign(s.configured("max_payload: 8KB\n"+config)), "nats://") // so that records overflow
	as := func(user string) shell { return s.with("NATS_URL=nats://" + user + ":secret@" + address) }
	server := as("server").start(sanguine, "serve")
	worker := as("worker").startWorker()
	client := as("client")

	id := strings.TrimSpace(client.run(tally, "submit", "tally", graph, "--batch=3000", "--snapshot-bytes=20000", "--timeout=1h"))
	client.start(tally, "result", id).exits(0, "check passed")
	client.changesWithin(id, s.jetStream("nats://feeder:secret@"+address))
	for _, command := range []string{"verify", "status", "explain", "rm"} {
		client.run(tally, command, id)
	}
	for _, p := range []*process{server, worker} {
		if p.exited.Load() || strings.Contains(p.stderr.String(), "denies") {
			t.Errorf("%s: %s", p.cmd, &p.stderr)
		}
	}
	as("worker").start(tally, "submit", "tally", smallGraph).exits(1, `denies this user a permission: to publish to \S+`)
	client.startWorker().exits(1, "denies this user a permission: to subscribe to sanguine-")
}

// changesWithin changes a job in each way: by the commands, and as a plain client.
func (s shell) changesWithin(id string, js jetstream.JetStream) {
	s.write("changes.txt", "+ first\n")
	s.expect(s.run(tally, "change", "changes.txt", id), "(?m)^first\t")
	f := &feeder{shell: s, js: js, id: id, values: map[string]string{}}
	f.send("second", operation{Op: "+", Vertex: "second"})
	config := jetstream.ConsumerConfig{Durable: "mine", FilterSubject: f.subject("feed")}
	consumer := must(js.CreateConsumer(s.Context(), "sanguine_feed_"+id, config))
	for f.last.Through < f.acknowledged {
		msg := must(consumer.Next(jetstream.FetchMaxWait(patience)))
		f.take(msg.Data())
		s.check(msg.DoubleAck(s.Context()))
	}
	s.expect(s.run(tally, "get", "second"), "^second\t"+regexp.QuoteMeta(f.values["second"])+"\n$")
}

func TestAChangedTokenIsNamed(t *testing.T) {
	s := newShell(t).with("NATS_TOKEN=" + token)
	s, server := s.serving(sanguine, "serve", "--data=jobs")
	worker := s.startWorker()
	j := s.submitSlow()
	j.advances()
	server.kill()
	server.shell = server.shell.with("NATS_TOKEN=another")
	changed := server.again()
	const want = "refuses the credentials that it accepted before"
	worker.says(&worker.stderr, want)
	j.watcher.exits(1, want)

	changed.kill()
	server.shell = server.shell.with("NATS_TOKEN=" + token)
	server.again().url()
	j.finishes()
}

func TestARebuiltProgramIsTold(t *testing.T) {
	s, _ := newShell(t).serving(sanguine, "serve")
	rebuilt := s.path("rebuilt")
	s.run("sh", "-c", `cp "$0" "$1" && echo >> "$1"`, tally, rebuilt)
	const want = "runs another build of tally than the one that submitted job"

	early := strings.TrimSpace(s.run(rebuilt, "submit", "tally", graph))
	worker := s.startWorker()
	worker.says(&worker.stderr, want)
	s.until("the job to end", func() bool { return strings.Contains(s.run(sanguine, "jobs"), "done") })
	s.start(rebuilt, "result", early).exits(0, want)
	s.start(rebuilt, "run", "tally", smallGraph).exits(0, "(?s)"+want+".*check passed")

	same := s.start(tally, "run", "tally", smallGraph)
	same.exits(0, "check passed")
	if strings.Contains(same.stderr.String(), want) {
		t.Errorf("the worker's own build was warned: %s", &same.stderr)
	}
}
