package server

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A new nats-server may reword a warning, which would then pass unseen.
func TestMarksAreInTheServersSource(t *testing.T) {
	dir := must(exec.Command("go", "list", "-f", "{{.Dir}}", "github.com/nats-io/nats-server/v2/server").Output())
	var source []byte
	for _, name := range []string{"jetstream.go", "filestore.go", "server.go"} {
		source = append(source, must(os.ReadFile(filepath.Join(strings.TrimSpace(string(dir)), name)))...)
	}
	for _, mark := range slices.Concat(faultMarks, []string{"JetStream out of", "JetStream %s resource limits exceeded"}) {
		if !bytes.Contains(source, []byte(mark)) {
			t.Errorf("nats-server never says %q", mark)
		}
	}
}

// unsealed returns a folder that holds three records, as after a crash, and the file that they are in.
func unsealed(t *testing.T) (*folder, string) {
	f := &folder{dir: t.TempDir()}
	s := must(Start(Config{Data: f.dir}))
	conn := must(nats.Connect("", nats.InProcessServer(s)))
	js := must(jetstream.New(conn))
	must(js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "s"}))
	for _, data := range []string{"first", "second", "third"} {
		must(js.Publish(t.Context(), "s", []byte(data)))
	}
	conn.Close()
	if err := errors.Join(s.Close(), os.Remove(f.path(sealFile))); err != nil {
		t.Fatal(err)
	}
	return f, f.path(f.blocks(f.streams()[0])[0])
}

func TestTornWritesAreToldFromDamage(t *testing.T) {
	f, block := unsealed(t)
	sound := must(os.ReadFile(block))
	examine := func(data []byte) error { return errors.Join(os.WriteFile(block, data, 0o600), f.examine()) }
	for size := range len(sound) + 1 {
		zeroed := append(slices.Clone(sound[:size]), make([]byte, 4096)...)
		if err := errors.Join(examine(sound[:size]), examine(zeroed)); err != nil {
			t.Errorf("torn at byte %d: %v", size, err)
		}
	}
	last := len(sound) - recordHead - len("s"+"third") - checksumSize
	for at := range sound {
		flipped := slices.Clone(sound)
		flipped[at] ^= 0x40
		// A last record that claims to be longer than it is cannot be told from a torn one.
		if err := examine(flipped); !errors.As(err, new(damage)) && (at < last || at >= last+4) {
			t.Errorf("flipped byte %d: %v", at, err)
		}
	}
}

func TestAFolderKeepsToItsKindOfServer(t *testing.T) {
	f, _ := unsealed(t)
	if _, err := openFolder(Config{Data: f.dir, Network: Network{Name: "a"}}); err == nil || !strings.Contains(err.Error(), "single server") {
		t.Errorf("got %v", err)
	}
}

func TestAddressesBeyondLoopbackNeedATokenOrConsent(t *testing.T) {
	for _, n := range []Network{{Listen: ":0"}, {Listen: "[::1]:0"}, {Listen: "0.0.0.0:0", Token: "t"}, {Listen: "0.0.0.0:0", Insecure: true}} {
		if err := n.Check(); err != nil {
			t.Errorf("%+v: %v", n, err)
		}
	}
	if (Network{Listen: "0.0.0.0:0"}).Check() == nil {
		t.Error("an open address passed")
	}
}
