package cluster

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
	"github.com/sanguine-graph/sanguine/runtime/env/bus"
)

// leastVersion is the first nats-server that can sync every append.
var leastVersion = []int{2, 10}

const (
	// startPatience is how long a server that is not there yet may take to listen.
	startPatience = 5 * time.Second
	startRetry    = 100 * time.Millisecond
	reconnectWait = 200 * time.Millisecond
	// A frozen server keeps its sockets open, and only pings find it out.
	pingInterval = 2 * time.Second
	missedPings  = 3 // on a slow link a ping may wait for seconds behind an upload
	writeTimeout = 10 * time.Second
)

// Access is how a client reaches NATS and proves who it is.
type Access struct {
	URL   string // one or more, with commas between
	Creds string // a NATS credentials file
	Token string
	CA    string // a file of the authorities to trust, for TLS
	Cert  string // the client's certificate file, with Key
	Key   string
	// Domain names the JetStream that keeps the jobs, where leaf nodes join several.
	Domain string
}

// Config sets up a connection to a running server or cluster.
type Config struct {
	Access
	Copies int // of a new job; by default 3 on a cluster and 1 on a single server
	Log    zerolog.Logger
}

// Connect connects to a running server or cluster, or one that is starting. From then on it reconnects by itself.
func Connect(ctx context.Context, config Config) (*Cluster, error) {
	for text := range strings.SplitSeq(config.URL, ",") {
		if _, err := parseURL(text); err != nil { // the parser's own error would quote the password
			return nil, errors.New("the NATS URL is not of the form nats://HOST:PORT")
		}
	}
	c, err := connect(config.URL, config.Domain, config.Log, config.options()...)
	for began := time.Now(); unreachable(err) && time.Since(began) < startPatience && sleep(ctx, startRetry); {
		c, err = connect(config.URL, config.Domain, config.Log, config.options()...)
	}
	if err != nil {
		return nil, causeOf(ctx, describeRefusal(Redact(config.URL), err))
	}
	if err := c.checkServer(ctx); err != nil {
		c.conn.Close()
		return nil, fmt.Errorf("NATS at %s: %w", Redact(config.URL), err)
	}
	c.copies = config.Copies
	return c, nil
}

func (c *Cluster) checkServer(ctx context.Context) error {
	version := c.conn.ConnectedServerVersion() // none, if the server has gone since
	if err := checkVersion(version); err != nil && version != "" {
		return err
	}
	return c.bus.CheckJetStream(ctx)
}

// Embed starts a server in this process and connects to it.
func Embed(config server.Config) (*Cluster, error) {
	if config.Network.Listen != "" {
		config.SetAside = func(stream string) bool {
			_, ofAJob := bus.OwnerOf(stream)
			return ofAJob
		}
	}
	embedded, err := server.Start(config)
	if err != nil {
		return nil, err
	}
	c, err := connect("", "", config.Log, nats.InProcessServer(embedded), nats.Token(config.Network.Token))
	if err != nil {
		return nil, errors.Join(err, embedded.Close())
	}
	c.server = embedded
	c.bus.Private = config.Network.Listen == ""
	if embedded.Crashed() && !config.Network.Clustered() {
		if err := c.restoreLostEntries(embedded.Health()); err != nil {
			return nil, errors.Join(err, c.Close())
		}
	}
	return c, nil
}

func (a Access) options() []nats.Option {
	options := []nats.Option{nats.PingInterval(pingInterval), nats.MaxPingsOutstanding(missedPings), nats.FlusherTimeout(writeTimeout)}
	if a.Creds != "" {
		options = append(options, nats.UserCredentials(a.Creds))
	}
	if a.Token != "" {
		options = append(options, nats.Token(a.Token))
	}
	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}
	if a.Cert != "" || a.Key != "" {
		options = append(options, nats.ClientCert(a.Cert, a.Key))
	}
	return options
}

func connect(url, domain string, log zerolog.Logger, options ...nats.Option) (*Cluster, error) {
	conn, err := nats.Connect(url, append([]nats.Option{
		nats.Name("sanguine"), nats.MaxReconnects(-1), nats.ReconnectWait(reconnectWait), nats.IgnoreAuthErrorAbort(),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Debug().Err(err).Msg("NATS") }),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				log.Info().Err(err).Msg("lost the connection to NATS")
			}
		}),
		nats.ReconnectHandler(func(conn *nats.Conn) { log.Info().Str("url", Redact(conn.ConnectedUrl())).Msg("reconnected to NATS") }),
	}, options...)...)
	if err != nil {
		return nil, err
	}
	c, err := newCluster(conn, domain, log)
	if err != nil {
		conn.Close()
	}
	return c, err
}

// unreachable includes a server that went away in the middle of its greeting.
func unreachable(err error) bool {
	var timeout interface{ Timeout() bool }
	hungUp := errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET) || errors.Is(err, syscall.EPIPE)
	return hungUp || errors.Is(err, nats.ErrNoServers) || errors.As(err, &timeout) && timeout.Timeout()
}

func describeRefusal(where string, err error) error {
	switch {
	case errors.Is(err, nats.ErrAuthorization) || strings.Contains(strings.ToLower(err.Error()), "authorization violation"):
		return fmt.Errorf("NATS at %s refused the credentials: give it a token or a credentials file that it accepts", where)
	case errors.As(err, new(*tls.CertificateVerificationError)):
		return fmt.Errorf("NATS at %s is not trusted: %w", where, err)
	case unreachable(err):
		return fmt.Errorf("cannot reach NATS at %s: %w", where, err)
	}
	return fmt.Errorf("NATS at %s: %w", where, err)
}

func checkVersion(version string) error {
	var major, minor int
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err != nil || slices.Compare([]int{major, minor}, leastVersion) < 0 {
		return fmt.Errorf("the server has version %q, and Sanguine needs %d.%d or later", version, leastVersion[0], leastVersion[1])
	}
	return nil
}

func parseURL(text string) (*url.URL, error) {
	text = strings.TrimSpace(text)
	if !strings.Contains(text, "://") {
		text = "nats://" + text
	}
	parsed, err := url.Parse(text)
	// A slash in a password would move the rest of it into the path.
	if err == nil && (parsed.Host == "" || strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@")) {
		err = errors.New("it has no host")
	}
	return parsed, err
}

// Redact returns a list of URLs without their tokens, users and passwords.
func Redact(urls string) string {
	list := strings.Split(urls, ",")
	for i, text := range list {
		if parsed, err := parseURL(text); err != nil {
			list[i] = "(malformed)"
		} else {
			list[i] = parsed.Scheme + "://" + parsed.Host
		}
	}
	return strings.Join(list, ",")
}
