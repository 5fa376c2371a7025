//go:build unix && chaos

package fleet

import (
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"
)

func TestChaosLeafNodesAndDomains(t *testing.T) {
	t.Parallel()
	for name, leafsOwn := range map[string]string{"own JetStream": "jetstream { domain: edge }", "none": ""} {
		t.Run(name, func(t *testing.T) {
			s := newShell(t)
			port := freeAddress()
			s.foreign(s.configured(fmt.Sprintf("server_name: hub\n jetstream { domain: hub }\n leafnodes { listen: %q }", port)))
			leaf := s.foreign(s.configured(fmt.Sprintf("server_name: leaf\n %s\n leafnodes { remotes: [{url: \"nats://%s\"}] }", leafsOwn, port)))
			s.until("the leaf to reach its hub", func() bool { return leaf.NumLeafNodes() == 1 })
			s = s.with("NATS_URL=" + leaf.ClientURL())
			s.start(tally, "jobs", "--js-domain=absent").exits(1, `no JetStream of the domain "absent"`)
			if leafsOwn == "" {
				s.start(tally, "jobs").exits(1, "--js-domain")
				s = s.with("SANGUINE_JS_DOMAIN=hub")
			}
			s.runsAJob()
		})
	}
}

func TestChaosAServerThatDoesNotSync(t *testing.T) {
	s := newShell(t)
	serve := s.start(sanguine, "serve", "--nats", s.startForeign(s.configured("jetstream {}")))
	serve.says(&serve.stderr, "sync_interval: always")
}

// slowLink returns the address of a link to a server, which carries so many bytes a second each way.
func (s shell) slowLink(server string, rate int) string {
	listener := must(net.Listen("tcp", freeAddress()))
	s.Cleanup(func() { s.check(listener.Close()) })
	carry := func(to, from net.Conn) {
		defer func() { _ = to.Close() }() // the other direction may have closed it
		buffer := make([]byte, 16<<10)
		for {
			size, err := io.ReadAtLeast(from, buffer, 1)
			time.Sleep(time.Duration(size) * time.Second / time.Duration(rate))
			if _, writeErr := to.Write(buffer[:size]); err != nil || writeErr != nil {
				return
			}
		}
	}
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			if far, err := net.Dial("tcp", server); err == nil {
				go carry(near, far)
				go carry(far, near)
			}
		}
	}()
	return listener.Addr().String()
}

func TestChaosASlowLink(t *testing.T) {
	const twoMegabits = 2_000_000 / 8
	s, server := newShell(t).serving(tally, "fleet", "--workers=1")
	s.run(sanguine, "generate", "powerlaw", "--vertices=100000", "-o", "large.edgelist")
	far := s.with("NATS_URL=" + s.slowLink(strings.TrimPrefix(server.url(), "nats://"), twoMegabits))
	for _, args := range [][]string{{"submit", "tally", "large.edgelist", "-v"}, {"result", "-v"}} {
		began := time.Now()
		command := far.start(tally, args...)
		command.exits(0, "")
		t.Logf("%s took %s", args[0], time.Since(began))
		if strings.Contains(command.stderr.String(), "lost the connection") {
			t.Errorf("%s", &command.stderr)
		}
	}
}
