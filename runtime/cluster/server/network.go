package server

import (
	"cmp"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
)

const (
	clusterName = "sanguine"
	routeUser   = "route"
	// handshakeSeconds leaves a busy machine time to prove itself.
	handshakeSeconds = 10
	// A frozen node keeps its sockets open, and only pings find it out.
	pingInterval = time.Second
	missedPings  = 4
)

// Network says how a server is reached. Its zero value opens no port.
type Network struct {
	Listen   string // HOST:PORT for clients; port 0 picks a free one
	Token    string // that clients and the other nodes must give
	Insecure bool   // allows an address beyond loopback without a token

	Cert, Key string // files that turn TLS on, for both ports
	CA        string // a file of the authorities that sign the other nodes' certificates

	// A node of a cluster has all three.
	Name          string
	ClusterListen string   // HOST:PORT for the other nodes
	Routes        []string // their HOST:PORT; its own may be among them
}

// Clustered reports whether the server is a node of a cluster.
func (n Network) Clustered() bool { return n.Name != "" || n.ClusterListen != "" || len(n.Routes) > 0 }

// Check finds what would keep the server from listening, or from doing so safely.
func (n Network) Check() error { return n.apply(&natsserver.Options{}) }

func (n Network) apply(o *natsserver.Options) (err error) {
	if n.Listen == "" {
		return nil
	}
	if o.Host, o.Port, err = n.listener(n.Listen); err != nil {
		return err
	}
	o.DontListen = false
	o.Authorization = n.Token
	o.AuthTimeout = handshakeSeconds
	o.TLSTimeout = handshakeSeconds
	if o.TLSConfig, err = n.tlsConfig(); err != nil || !n.Clustered() {
		return err
	}
	return n.applyCluster(o)
}

func (n Network) applyCluster(o *natsserver.Options) (err error) {
	if n.Name == "" || n.ClusterListen == "" || len(n.Routes) == 0 {
		return errors.New("a node of a cluster needs all of --name, --cluster-listen and --routes")
	}
	o.ServerName = n.Name
	o.NoSystemAccount = false
	o.Cluster = natsserver.ClusterOpts{
		Name: clusterName, AuthTimeout: handshakeSeconds, TLSTimeout: handshakeSeconds,
		PingInterval: pingInterval, MaxPingsOut: missedPings,
	}
	if o.Cluster.Host, o.Cluster.Port, err = n.listener(n.ClusterListen); err != nil {
		return err
	}
	if o.TLSConfig != nil {
		o.Cluster.TLSConfig = o.TLSConfig.Clone()
	}
	var user *url.Userinfo
	if n.Token != "" {
		o.Cluster.Username = routeUser
		o.Cluster.Password = n.routePassword()
		user = url.UserPassword(routeUser, n.routePassword())
	}
	for i, route := range n.Routes {
		route = strings.TrimPrefix(route, "nats://")
		if _, _, err := splitAddress(route); err != nil || strings.Contains(route, "@") {
			return fmt.Errorf("route %d is not of the form HOST:PORT", i+1)
		}
		o.Routes = append(o.Routes, &url.URL{Scheme: "nats-route", User: user, Host: route})
	}
	return nil
}

// routePassword is made from the token, since routes take no token.
func (n Network) routePassword() string {
	digest := sha256.Sum256([]byte("route:" + n.Token))
	return hex.EncodeToString(digest[:])
}

func (n Network) secrets() []string {
	if n.Token == "" {
		return nil
	}
	return []string{n.routePassword(), n.Token}
}

// listener reads an address to listen on. One with no host is on loopback.
func (n Network) listener(address string) (host string, port int, err error) {
	if host, port, err = splitAddress(address); err != nil {
		return "", 0, fmt.Errorf("the address %q is not of the form HOST:PORT", address)
	}
	host = cmp.Or(host, "127.0.0.1")
	if host != "localhost" && !net.ParseIP(host).IsLoopback() && n.Token == "" && !n.Insecure {
		return "", 0, fmt.Errorf("%s is open to other machines: set a token (NATS_TOKEN or --token), or give --insecure", address)
	}
	return host, cmp.Or(port, natsserver.RANDOM_PORT), nil
}

func splitAddress(address string) (string, int, error) {
	host, digits, err := net.SplitHostPort(address)
	port, portErr := strconv.ParseUint(digits, 10, 16)
	return host, int(port), cmp.Or(err, portErr)
}

func (n Network) tlsConfig() (*tls.Config, error) {
	if n.Cert == "" && n.Key == "" {
		return nil, nil
	} else if n.Cert == "" || n.Key == "" {
		return nil, errors.New("TLS needs both --tls-cert and --tls-key")
	}
	pair, err := tls.LoadX509KeyPair(n.Cert, n.Key)
	if err != nil {
		return nil, fmt.Errorf("the TLS certificate %s: %w", n.Cert, err)
	}
	config := &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
	if n.CA != "" {
		authorities, err := os.ReadFile(n.CA)
		if err != nil {
			return nil, fmt.Errorf("the TLS authorities: %w", err)
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(authorities) {
			return nil, fmt.Errorf("%s holds no certificate", n.CA)
		}
	}
	return config, nil
}

// URL returns where a client on this machine reaches the server, or "" if it has no port.
func (s *Server) URL() string {
	address, listens := s.nats.Addr().(*net.TCPAddr)
	if !listens {
		return ""
	}
	scheme := "nats"
	host := s.options.Host
	if address.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	if config := s.options.TLSConfig; config != nil {
		scheme = "tls"
		host = certifiedHost(config.Certificates[0].Leaf, host)
	}
	return scheme + "://" + net.JoinHostPort(host, strconv.Itoa(address.Port))
}

// certifiedHost prefers a name that a client will find in the certificate.
func certifiedHost(leaf *x509.Certificate, host string) string {
	switch {
	case leaf == nil || leaf.VerifyHostname(host) == nil:
	case len(leaf.DNSNames) > 0 && !strings.Contains(leaf.DNSNames[0], "*"):
		return leaf.DNSNames[0]
	case len(leaf.IPAddresses) > 0:
		return leaf.IPAddresses[0].String()
	}
	return host
}
