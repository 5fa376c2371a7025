package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

const (
	// buildsSubject takes a job's entry, and each worker that has its app in another build answers.
	buildsSubject = "sanguine-builds"
	// otherBuildSuffix is where such a worker says so while it serves the job.
	otherBuildSuffix   = "build"
	otherBuildInterval = time.Second
	digestLength       = 8
)

// build tells one binary from another. An app's version covers only the layout of its
// values, so a program whose code has changed can still take a job, and the user is told.
type build struct {
	Platform string `json:"platform"`
	Binary   string `json:"binary,omitempty"` // a digest of the executable
	Source   string `json:"source,omitempty"` // the commit, if nothing else went into it
}

// thisBuild is first called as a worker starts, before a rebuild can replace its file.
var thisBuild = sync.OnceValue(func() build {
	return build{Platform: runtime.GOOS + "/" + runtime.GOARCH, Binary: executableDigest(), Source: cleanCommit()}
})

func executableDigest() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }() // it was only read
	digest := sha256.New()
	if _, err := io.Copy(digest, file); err != nil {
		return ""
	}
	return hex.EncodeToString(digest.Sum(nil)[:digestLength])
}

func cleanCommit() string {
	info, ok := debug.ReadBuildInfo()
	if !ok || slices.Contains(info.Settings, debug.BuildSetting{Key: "vcs.modified", Value: "true"}) {
		return ""
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			return setting.Value
		}
	}
	return ""
}

// differsFrom says so only where it can tell: binaries for two platforms always differ.
func (b build) differsFrom(other build) bool {
	if b.Platform == other.Platform {
		return b.Binary != other.Binary && b.Binary != "" && other.Binary != ""
	}
	return b.Source != other.Source && b.Source != "" && other.Source != ""
}

// otherBuildWarning is empty unless the hosts would work on a job, and another build submitted it.
func otherBuildWarning(entry *Entry, hosts []Host) string {
	isTheApp := func(app program.App) bool {
		info := app.Info()
		return info.Name == entry.Spec.App && info.Version == entry.Spec.AppVersion
	}
	works := func(host Host) bool { return host.Workers > 0 && slices.ContainsFunc(host.Apps, isTheApp) }
	if !slices.ContainsFunc(hosts, works) || !thisBuild().differsFrom(entry.Build) {
		return ""
	}
	machine, _ := os.Hostname() // the warning does without
	return fmt.Sprintf("a worker on %q runs another build of %s than the one that submitted job %s: if the program has changed, restart the workers from the new binary",
		machine, entry.Spec.App, entry.Spec.ID)
}

// compareBuilds notes this build in a new job's entry, and warns of the workers that answer until done is called.
func (c *Cluster) compareBuilds(entry *Entry) (done func()) {
	if c.bus.Private {
		return func() {}
	}
	entry.Build = thisBuild()
	question, err := json.Marshal(entry)
	if err != nil {
		return func() {}
	}
	ctx, cancel := context.WithCancel(context.Background())
	inbox := c.conn.NewInbox()
	err = c.bus.Subscribe(ctx, inbox, func(msg *nats.Msg) { c.warnOnce(string(msg.Data)) })
	if err == nil {
		_ = c.conn.PublishRequest(buildsSubject, inbox, question) // workers say it again as they serve the job
	}
	return cancel
}

// answerBuilds is the workers' side of compareBuilds.
func (c *Cluster) answerBuilds(ctx context.Context, hosts []Host) error {
	if !slices.ContainsFunc(hosts, func(host Host) bool { return host.Workers > 0 }) {
		return nil
	}
	thisBuild()
	return c.bus.Subscribe(ctx, buildsSubject, func(msg *nats.Msg) {
		var entry Entry
		if json.Unmarshal(msg.Data, &entry) != nil || entry.Spec == nil {
			return
		}
		if warning := otherBuildWarning(&entry, hosts); warning != "" {
			_ = msg.Respond([]byte(warning)) // it is said again as the job is served
		}
	})
}

// declareBuild tells a job's watchers and leaders, until ctx ends, if this worker is of another build.
func (c *Cluster) declareBuild(ctx context.Context, entry *Entry, hosts []Host) {
	warning := otherBuildWarning(entry, hosts)
	stored, err := c.open(entry.Spec.ID)
	if warning == "" || err != nil {
		return
	}
	c.log.Warn().Msg(warning)
	for ; ctx.Err() == nil; sleep(ctx, otherBuildInterval) {
		_ = c.conn.Publish(stored.Subject(otherBuildSuffix), []byte(warning)) // it is repeated
	}
}

// onOtherBuild passes on those warnings until ctx ends. A job does not fail for the want of them.
func (c *Cluster) onOtherBuild(ctx context.Context, id string, warn func(string)) {
	if stored, err := c.open(id); err == nil {
		_ = c.bus.Subscribe(ctx, stored.Subject(otherBuildSuffix), func(msg *nats.Msg) { warn(string(msg.Data)) })
	}
}

// hearOtherBuilds keeps the latest warning, for whoever fetches the result later.
func (h *hosting) hearOtherBuilds() (latest func() string) {
	var warning atomic.Pointer[string]
	warning.Store(new(string))
	h.cluster.onOtherBuild(h.ctx, h.spec.ID, func(text string) { warning.Store(&text) })
	return func() string { return *warning.Load() }
}
