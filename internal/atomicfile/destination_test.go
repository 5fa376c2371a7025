//go:build unix

package atomicfile

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestKeepsTheMode(t *testing.T) {
	for _, mode := range []fs.FileMode{0o600, 0o777} {
		path := filepath.Join(t.TempDir(), "file")
		must(t, os.WriteFile(path, nil, 0o600))
		must(t, os.Chmod(path, mode))
		must(t, WriteFile(path, []byte("new")))
		info, err := os.Stat(path)
		must(t, err)
		if info.Mode() != mode {
			t.Errorf("mode = %v, want %v", info.Mode(), mode)
		}
	}
}

func TestFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("deep/inner", 0o777))
	must(t, os.Symlink("deep/inner", "short"))
	must(t, os.Symlink("../file", "short/link"))
	for _, contents := range []string{"created", "replaced"} {
		must(t, WriteFile("short/link", []byte(contents)))
		wantContents(t, "deep/file", contents)
	}
	must(t, os.Symlink("loop", "loop"))
	if Check("loop") == nil {
		t.Error("a link to itself passed the check")
	}
}

func TestWritesStraightToAPipe(t *testing.T) {
	r, w, err := os.Pipe()
	must(t, err)
	must(t, WriteFile(fmt.Sprint("/dev/fd/", w.Fd()), []byte("piped")))
	must(t, w.Close())
	if got, err := io.ReadAll(r); err != nil || string(got) != "piped" {
		t.Errorf("read %q, %v", got, err)
	}
	must(t, r.Close())
}

func TestAppendsToARedirectedDescriptor(t *testing.T) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	_, err = log.WriteString("first ")
	must(t, err)
	must(t, WriteFile(fmt.Sprint("/dev/fd/", log.Fd()), []byte("second")))
	must(t, log.Close())
	wantContents(t, log.Name(), "first second")
}

func TestRefusesAReadOnlyFile(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write any file")
	}
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte("old"), 0o444))
	if WriteFile(path, []byte("new")) == nil {
		t.Error("a read-only file was replaced")
	}
	wantContents(t, path, "old")
}
