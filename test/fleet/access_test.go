//go:build unix

package fleet

import (
	"bufio"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"math/big"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"github.com/sanguine-graph/sanguine/runtime/env/node"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

const token = "a-token-for-this-test"

func (s shell) writeCertificate() {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	s.check(err)
	template := &x509.Certificate{SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	s.check(err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	s.check(err)
	s.write("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})))
	s.write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
}

func TestTokenAndTLS(t *testing.T) {
	s := newShell(t)
	s.writeCertificate()
	s, fleet := s.serving(tally, "fleet", "--workers=1", "-vvv", "--token", token, "--tls-cert=cert.pem", "--tls-key=key.pem")
	withToken := strings.Replace(fleet.url(), "tls://", "tls://"+token+"@", 1)

	s.start(tally, "jobs", "--token", token).exits(1, "is not trusted")
	s = s.with("NATS_CA=cert.pem")
	s.start(tally, "jobs").exits(1, "refused the credentials")
	processes := []*process{
		s.start(tally, "jobs", "--nats", strings.Replace(withToken, token, token+"-not", 1)),
		s.start(tally, "jobs", "--nats", strings.Replace(withToken, token, "user:"+token+"/%", 1)),
		s.with("NATS_URL="+withToken).start(tally, "run", "tally", smallGraph, "-vvv"),
		fleet,
	}
	processes[0].exits(1, "refused the credentials")
	processes[1].exits(1, "not of the form")
	processes[2].exits(0, `(?s)running on tls://127.0.0.1:\d+, since NATS_URL is set.*check passed`)

	outputs := []string{s.expect(s.run("ps", "-ww", "-o", "args", "-p", fleet.says(&fleet.stderr, `pid=(\d+)`)[1]), "worker --fleet-member.*")[0]}
	for _, p := range processes {
		outputs = append(outputs, p.stdout.String(), p.stderr.String())
	}
	for _, output := range outputs {
		if strings.Contains(output, token) {
			t.Errorf("the token shows in:\n%s", output)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestCredentialsFile(t *testing.T) {
	s := newShell(t)
	operator := must(nkeys.CreateOperator())
	system := must(nkeys.CreateAccount())
	account := must(nkeys.CreateAccount())
	user := must(nkeys.CreateUser())
	claims := jwt.NewAccountClaims(must(account.PublicKey()))
	claims.Limits.JetStreamLimits = jwt.JetStreamLimits{MemoryStorage: -1, DiskStorage: -1, Streams: -1, Consumer: -1}
	resolver := &natsserver.MemAccResolver{}
	for _, claims := range []*jwt.AccountClaims{claims, jwt.NewAccountClaims(must(system.PublicKey()))} {
		s.check(resolver.Store(claims.Subject, must(claims.Encode(operator))))
	}
	s.write("user.creds", string(must(jwt.FormatUserConfig(must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account)), must(user.Seed())))))
	s = s.with("NATS_URL=" + s.startForeign(&natsserver.Options{
		JetStream: true, AccountResolver: resolver, SystemAccount: must(system.PublicKey()), AuthTimeout: 10,
		TrustedOperators: []*jwt.OperatorClaims{jwt.NewOperatorClaims(must(operator.PublicKey()))},
	}))

	s.start(tally, "jobs").exits(1, "refused the credentials")
	s.start(tally, "jobs", "--creds=absent.creds").exits(1, "absent.creds")
	s.start(tally, "fleet", "--workers=1", "--creds=user.creds")
	s = s.with("NATS_CREDS=user.creds")
	s.start(sanguine, "serve")
	s.delivers(smallVertices, "result", strings.TrimSpace(s.run(tally, "submit", "tally", smallGraph)))
}

func TestAWorkerOutwaitsAServerThatHangsUpOnIt(t *testing.T) {
	for name, linger := range map[string]int{"closed": -1, "reset": 0} {
		t.Run(name, func(t *testing.T) {
			s := newShell(t)
			address := freeAddress()
			dying := must(net.ListenTCP("tcp", must(net.ResolveTCPAddr("tcp", address))))
			worker := s.start(tally, "worker", "--nats=nats://"+address)
			conn := must(dying.AcceptTCP())
			s.check(errors.Join(dying.Close(), conn.SetLinger(linger), conn.Close()))
			s.start(sanguine, "serve", "--listen="+address)
			worker.says(&worker.stderr, "joined")
		})
	}
}

func TestUnfitServers(t *testing.T) {
	s := newShell(t)
	s.start(sanguine, "worker", "--nats", s.startForeign(&natsserver.Options{})).exits(1, "JetStream is not enabled")

	old := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { s.check(old.Close()) }()
	go func() { // it greets as nats-server 2.9 does
		if conn, err := old.Accept(); err == nil {
			fmt.Fprint(conn, `INFO {"version":"2.9.10","proto":1,"headers":true,"max_payload":1048576}`+"\r\n")
			for lines := bufio.NewScanner(conn); lines.Scan(); {
				if lines.Text() == "PING" {
					fmt.Fprint(conn, "PONG\r\n")
				}
			}
		}
	}()
	s.start(sanguine, "jobs", "--nats", old.Addr().String()).exits(1, `version "2.9.10", and Sanguine needs 2.10 or later`)
}

func TestServeRefusals(t *testing.T) {
	s := newShell(t)
	for flags, want := range map[string]string{
		"--listen=0.0.0.0:0": "open to other machines",
		"--listen=:0 --name=a --cluster-listen=[::]:0 --routes=127.0.0.1:0": "open to other machines",
		"--listen=:0 --name=a":            "needs all of",
		"--listen=4222":                   "not of the form HOST:PORT",
		"--listen=:0 --tls-cert=cert.pem": "needs both",
		"--role=replica":                  "say which server",
		"--role=replica --data=jobs":      "process's own",
		"--memory=500":                    "at least 1MiB",
		"--role=judge":                    "unknown role",
	} {
		s.start(sanguine, append([]string{"serve"}, strings.Fields(flags)...)...).exits(2, want)
	}
	server := s.start(sanguine, "serve", "--listen=:0", "--data=jobs")
	address := s.expect(server.url(), `^nats://(127\.0\.0\.1:\d+)$`)[1]
	s.start(sanguine, "serve", "--listen", address).exits(1, "address already in use")
	s.start(sanguine, "run", "color", smallGraph, "--data=jobs").exits(1, "in use by another process")
	s.start(sanguine, "rm", "--nats", address, "a.>").exits(2, "cannot name a job")
}

func TestMalformedMessagesAreCounted(t *testing.T) {
	s, server := newShell(t).serving(sanguine, "serve")
	s.startWorker()
	j := s.submitSlow()
	worker := j.advances().Workers[0].ID
	conn := s.jetStream(server.url()).Conn()
	leader := node.Leaders.String()
	subjects := []string{leader, "replica.1", fmt.Sprint("worker.", worker), "journal", "pulls"}
	for _, subject := range append(subjects, "status") {
		s.check(conn.Publish("sanguine."+j.id+"."+subject, []byte("\x01\xffnot a message")))
	}
	s.check(conn.PublishMsg(&nats.Msg{Subject: "sanguine." + j.id + "." + leader, Header: nats.Header{"Sanguine-Part": {"x 9 2"}}}))
	j.reaches("each to be counted", func(s job.Status) bool { return int(s.Malformed) == len(subjects)+1 })
	j.finishes()
}
