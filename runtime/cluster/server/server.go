package server

import (
	"context"
	"errors"
	"net"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/rs/zerolog"
)

const (
	startTimeout = time.Minute
	readyPoll    = 100 * time.Millisecond
	// maxPayload lets a large journal record go in one message.
	maxPayload = 16 << 20
	// maxPending bounds what waits for one client or one stream: many workers' largest records.
	maxPending = 32 * maxPayload
)

// Config sets up a server.
type Config struct {
	Data string // the folder that keeps jobs; if empty, a temporary one that Close removes
	// MustExist refuses a folder that has never kept a job, where the aim is to read one.
	MustExist bool
	// SetAside picks the streams whose damage need not keep the rest from being served. It may be nil.
	SetAside func(stream string) bool
	Network  Network
	Log      zerolog.Logger
}

// Server is a running nats-server.
type Server struct {
	nats    *natsserver.Server
	options *natsserver.Options
	folder  *folder
	health  context.Context

	seemedFilled bool // at the last look
}

// Start starts a server, which syncs every append to disk.
func Start(config Config) (_ *Server, err error) {
	s := &Server{options: &natsserver.Options{
		DontListen: true, NoSigs: true, NoSystemAccount: true,
		JetStream: true, SyncAlways: true, DisableJetStreamBanner: true,
		MaxPayload: maxPayload, MaxPending: maxPending, StreamMaxBufferedSize: maxPending,
	}}
	if err := config.Network.apply(s.options); err != nil {
		return nil, err
	}
	if s.folder, err = openFolder(config); err != nil {
		return nil, err
	}
	s.options.StoreDir = s.folder.dir
	log := &logger{log: config.Log.With().Str("role", "nats").Logger(), dir: s.folder.dir, secrets: config.Network.secrets()}
	s.health, log.fail = context.WithCancelCause(context.Background())
	if err := s.start(log); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Server) start(log *logger) (err error) {
	if s.nats, err = natsserver.NewServer(s.options); err != nil {
		return err
	}
	s.nats.SetLogger(log, false, false)
	s.nats.Start()
	for began := time.Now(); s.health.Err() == nil && !s.nats.ReadyForConnections(readyPoll); {
		if time.Since(began) > startTimeout {
			return errors.New("the NATS server did not start")
		}
	}
	return context.Cause(s.health)
}

// InProcessConn implements nats.InProcessConnProvider.
func (s *Server) InProcessConn() (net.Conn, error) { return s.nats.InProcessConn() }

// Health returns a context that ends, with the cause, when the server can no longer keep jobs safely.
func (s *Server) Health() context.Context { return s.health }

// Crashed reports whether the folder's last server ended without sealing it.
func (s *Server) Crashed() bool { return s.folder.crashed }

// Temporary reports whether its jobs go when it stops.
func (s *Server) Temporary() bool { return s.folder.lock == nil }

// Close stops the server, and seals its folder or removes a temporary one.
func (s *Server) Close() error {
	if s.nats != nil {
		if s.options.DontListen { // Shutdown would sleep 50 ms for the sake of clients, and none is left
			_ = s.nats.ShutdownJetStream() // it fails only in a cluster
		}
		s.nats.Shutdown()
		s.nats.WaitForShutdown()
	}
	return s.folder.close(s.health.Err() == nil)
}
