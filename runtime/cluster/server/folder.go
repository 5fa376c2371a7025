package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"sync/atomic"
	"syscall"

	"github.com/gofrs/flock"
	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/sanguine-graph/sanguine/internal/atomicfile"
)

const (
	formatFile    = "format.json"
	formatVersion = 1
)

// ErrNoData reports a folder in which no job was ever kept.
var ErrNoData = errors.New("no job is kept in the data folder")

// format says what a data folder is.
type format struct {
	Version int    `json:"version"`
	Node    string `json:"node,omitempty"` // of a cluster
	// Filling says that the node began with this folder empty, and has yet to catch up with its cluster.
	Filling bool `json:"filling,omitempty"`
}

// folder is a data folder that this process holds.
type folder struct {
	dir     string
	lock    *flock.Flock // nil if the folder is temporary
	seal    seal         // as it was opened
	crashed bool         // it held streams, and had no seal
	filling atomic.Bool
	config  Config
}

// Owns reports whether an absolute path is among the files with which some data folder keeps its jobs.
func Owns(path string) bool {
	for dir := filepath.Dir(path); dir != path; dir = filepath.Dir(path) {
		f := folder{dir: dir}
		name := filepath.Base(path)
		reserved := name == formatFile || name == sealFile || name == natsserver.JetStreamStoreDir
		if reserved && f.has(formatFile) && f.has(natsserver.JetStreamStoreDir) {
			return true
		}
		path = dir
	}
	return false
}

// openFolder locks the folder, since two servers on one would ruin it, and examines it.
func openFolder(config Config) (_ *folder, err error) {
	f := &folder{dir: config.Data, config: config}
	if config.MustExist && (f.dir == "" || !f.has(natsserver.JetStreamStoreDir) && !f.has(sealFile)) {
		return nil, fmt.Errorf("%w: %q", ErrNoData, f.dir)
	}
	f.filling.Store(config.Network.Clustered())
	if f.dir == "" {
		f.dir, err = os.MkdirTemp("", "sanguine-")
		return f, err
	}
	if err := os.MkdirAll(f.dir, 0o700); err != nil {
		return nil, f.describe(err)
	}
	f.lock = flock.New(f.path("lock"))
	if locked, err := f.lock.TryLock(); err != nil {
		return nil, f.describe(err)
	} else if !locked {
		return nil, fmt.Errorf("data folder %s is in use by another process", f.dir)
	}
	err = f.checkFormat(config.Network.Name)
	if err == nil {
		err = f.examine()
	}
	if err != nil {
		return nil, errors.Join(f.describe(err), f.lock.Unlock())
	}
	return f, nil
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

func (f *folder) has(name string) bool {
	_, err := os.Stat(f.path(name))
	return !errors.Is(err, fs.ErrNotExist)
}

func (f *folder) describe(err error) error {
	switch {
	case errors.As(err, new(damage)) && f.config.Network.Clustered():
		return fmt.Errorf("data folder %s is damaged, and was left as it is: %w; start the node on an empty folder, and the others will fill it", f.dir, err)
	case errors.As(err, new(damage)):
		return fmt.Errorf("data folder %s is damaged, and was left as it is: %w", f.dir, err)
	case errors.Is(err, syscall.ENOSPC):
		return fmt.Errorf("data folder %s: %w (%w)", f.dir, ErrFull, err)
	}
	return fmt.Errorf("data folder %s: %w", f.dir, err)
}

// damage is a file that is not as it was written.
type damage struct{ file, what string }

func (d damage) Error() string { return d.file + " " + d.what }

// checkFormat also keeps a folder to its kind of server: a cluster deletes the streams that it does not know.
func (f *folder) checkFormat(node string) error {
	data, err := os.ReadFile(f.path(formatFile))
	if errors.Is(err, fs.ErrNotExist) {
		if f.has(natsserver.JetStreamStoreDir) {
			return damage{formatFile, "is missing"}
		}
		return writeJSON(f.path(formatFile), format{Version: formatVersion, Node: node, Filling: f.filling.Load()})
	} else if err != nil {
		return err
	}
	var found format
	switch err := json.Unmarshal(data, &found); {
	case err != nil || found.Version < 1:
		return damage{formatFile, "is malformed"}
	case found.Version > formatVersion:
		return fmt.Errorf("it has format version %d, and this build reads version %d", found.Version, formatVersion)
	case found.Node == node:
		f.filling.Store(found.Filling)
		return nil
	case found.Node == "":
		return errors.New("it belongs to a single server, and a node of a cluster needs a folder of its own")
	}
	return fmt.Errorf("it belongs to the node %q of a cluster: serve it under that name, and reach its jobs with --nats", found.Node)
}

func (f *folder) endFilling() error {
	if err := writeJSON(f.path(formatFile), format{Version: formatVersion, Node: f.config.Network.Name}); err != nil {
		return f.describe(err)
	}
	f.filling.Store(false)
	return nil
}

// examine finds damage before nats-server can add to it, and then breaks the seal.
func (f *folder) examine() (err error) {
	if !f.has(sealFile) {
		f.crashed = f.has(natsserver.JetStreamStoreDir)
		return f.examineStreams()
	}
	if f.seal, err = f.checkSeal(); err != nil {
		return err
	}
	return os.Remove(f.path(sealFile))
}

// setAside moves a damaged stream out of the server's sight, whole, if the rest can do without it. Otherwise it returns the error.
func (f *folder) setAside(stream string, err error) error {
	name := path.Base(stream)
	if !errors.As(err, new(damage)) || f.config.SetAside == nil || f.config.Network.Clustered() || !f.config.SetAside(name) {
		return err
	}
	if !f.has(stream) {
		f.config.Log.Warn().Msgf("data folder %s is damaged: %v", f.dir, err)
		return nil
	}
	place, moveErr := os.MkdirTemp(f.dir, "damaged-")
	if moveErr == nil {
		moveErr = os.Rename(f.path(stream), filepath.Join(place, name))
	}
	if moveErr != nil {
		return errors.Join(err, moveErr)
	}
	f.config.Log.Warn().Msgf("data folder %s is damaged: %v; that stream is now in %s", f.dir, err, place)
	return nil
}

// close frees the folder. One that cannot be sealed is as sound as after a crash.
func (f *folder) close(healthy bool) error {
	if f.lock == nil {
		return os.RemoveAll(f.dir)
	}
	for _, deleted := range f.glob(streamsFolder + ".*") {
		_ = os.RemoveAll(f.path(deleted)) // nats-server is at it too, but this process will not wait for that
	}
	if healthy {
		_ = f.writeSeal()
	}
	return f.lock.Unlock()
}

func writeJSON[T any](file string, value T) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.WriteFile(file, append(data, '\n'))
}
