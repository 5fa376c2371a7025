package server

import (
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/rs/zerolog"
)

const startTimeout = time.Minute

// ErrNoData reports a folder in which no job was ever kept.
var ErrNoData = errors.New("no job is kept in the data folder")

// Config sets up a server.
type Config struct {
	Data string // the folder that keeps jobs; if empty, a temporary one that Close removes
	// MustExist refuses a folder that has never kept a job, where the aim is to read one.
	MustExist bool
	Log       zerolog.Logger
}

// Server is a running nats-server.
type Server struct {
	nats      *natsserver.Server
	logger    *logger
	dir       string
	temporary bool
	lock      *flock.Flock
}

// Start starts a server, which syncs every append to disk.
func Start(config Config) (_ *Server, err error) {
	s := &Server{dir: config.Data, temporary: config.Data == "", logger: newLogger(config.Log)}
	if _, err := os.Stat(filepath.Join(s.dir, natsserver.JetStreamStoreDir)); config.MustExist && (s.temporary || err != nil) {
		return nil, fmt.Errorf("%w: %q", ErrNoData, s.dir)
	}
	if err := s.claimFolder(); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(fmt.Errorf("data folder %s: %w", s.dir, err), s.Close())
		}
	}()
	s.nats, err = natsserver.NewServer(&natsserver.Options{
		DontListen: true, NoSigs: true, NoSystemAccount: true,
		JetStream: true, StoreDir: s.dir, SyncAlways: true, DisableJetStreamBanner: true,
	})
	if err != nil {
		return nil, err
	}
	s.nats.SetLogger(s.logger, false, false)
	s.nats.Start()
	if err := s.logger.fault(); err != nil {
		return nil, err
	}
	if !s.nats.ReadyForConnections(startTimeout) {
		return nil, errors.New("the NATS server did not start")
	}
	return s, nil
}

// claimFolder locks the data folder, since two servers on one would ruin it.
func (s *Server) claimFolder() (err error) {
	if s.temporary {
		s.dir, err = os.MkdirTemp("", "sanguine-")
		return err
	}
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return fmt.Errorf("data folder: %w", err)
	}
	s.lock = flock.New(filepath.Join(s.dir, "lock"))
	if locked, err := s.lock.TryLock(); err != nil {
		return fmt.Errorf("data folder %s: %w", s.dir, err)
	} else if !locked {
		return fmt.Errorf("data folder %s is in use by another process", s.dir)
	}
	return nil
}

// InProcessConn implements nats.InProcessConnProvider.
func (s *Server) InProcessConn() (net.Conn, error) { return s.nats.InProcessConn() }

// Faults gives the first error after which the server cannot keep jobs safely.
func (s *Server) Faults() <-chan error { return s.logger.faults }

// Close stops the server, and removes its folder if that is temporary.
func (s *Server) Close() error {
	if s.nats != nil {
		s.nats.Shutdown()
		s.nats.WaitForShutdown()
	}
	if s.temporary {
		return os.RemoveAll(s.dir)
	}
	return s.lock.Unlock()
}
