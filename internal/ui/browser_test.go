package ui

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/sanguine-graph/sanguine/runtime/inspect"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// browser is one tab of a headless Chromium.
type browser struct {
	t   *testing.T
	ctx context.Context

	mutex      sync.Mutex
	complaints []string // from its console
}

func findChromium(t *testing.T) string {
	if path := os.Getenv("SANGUINE_CHROMIUM"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("the page is not tested in a browser: there is no Chromium on PATH, and SANGUINE_CHROMIUM names none")
	return ""
}

func newBrowser(t *testing.T) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findChromium(t)), chromedp.DisableGPU, chromedp.WindowSize(1400, 1000),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 2*patience)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := &browser{t: t, ctx: ctx}
	console := chromedp.Console(ctx)
	go func() {
		for message, err := range console {
			if err != nil {
				return
			}
			b.mutex.Lock()
			b.complaints = append(b.complaints, fmt.Sprintf("%s: %s", message.Type, message.Text))
			b.mutex.Unlock()
		}
	}()
	return b
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func (b *browser) eval(expression string) string {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("{ const $ = (s) => document.querySelector(s); String("+expression+") }"))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

func (b *browser) await(condition string) {
	b.t.Helper()
	eventually(b.t, condition, func() bool { return b.eval("Boolean("+condition+")") == "true" })
}

// checkText fails if a name became markup, or the console has a message.
func (b *browser) checkText(selectors ...string) {
	b.t.Helper()
	for _, selector := range selectors {
		if text := b.eval(fmt.Sprintf("$(%q).textContent", selector)); !strings.Contains(text, markup) {
			b.t.Errorf("%s does not show the name: %s", selector, text)
		}
	}
	if got := b.eval(`window.ran || $("body script, img[src=x]")`); got != "null" {
		b.t.Errorf("a name became markup: %s", got)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if len(b.complaints) > 0 {
		b.t.Errorf("the console has %q", b.complaints)
	}
}

func TestThePageInABrowser(t *testing.T) {
	t.Parallel()
	b := newBrowser(t)
	s := newStage(t, Config{Apps: []program.App{colorApp}})
	p := s.submit(colorApp, nil, crowdedGraph(400), crowded)
	s.observe()
	b.do(chromedp.Navigate(s.PageURL))

	t.Log("progress moves, and the graph is coloured")
	b.await(`$("#share").textContent == "Round 1" && $("#legend").textContent == "waiting ×400"`)
	uncoloured := b.eval(`$("#canvas").toDataURL()`)
	wait := s.drive(p)
	b.await(`$("#progress").value > 0 && $("#progress").value < 1 && $("#workers bdi") && $("#replicas .up")`)
	status := wait()
	b.await(`$("#state").textContent == "done" && $("#progress").value == 1 && !$("#legend .waiting") && $("#aborted .line")`)
	b.await(`$("#workers").textContent.includes(" pid ") && $("#cluster").textContent.includes(" pid ") && $("#rounds i").offsetHeight > 50`)
	b.await(`[...$("#workers").rows].every((row) => row.cells[2].textContent == "0") && $("#params").textContent.includes("=")`)
	if b.eval(`$("#canvas").toDataURL()`) == uncoloured {
		t.Error("the drawing has not changed")
	}
	if got, want := b.eval(`[$("#committed .total").textContent, $("#aborted .total").textContent]`), fmt.Sprintf("400,%d", status.Aborted); got != want {
		t.Errorf("it shows %s commits and aborts, want %s", got, want)
	}

	t.Log("an abort opens by mouse, and a violation by keyboard")
	b.do(chromedp.Click(chromedp.CSS("#recent-aborts button")))
	b.await(`$("#timeline .abort rect.locking")?.getBoundingClientRect().width > 0 && $("#timeline circle.aborted")`)
	b.eval(`$("#recent-aborts li:last-child button").focus()`)
	b.do(chromedp.KeyEvent("\t\r"))
	b.await(`$("#timeline .violation .joined") && document.activeElement.ariaPressed == "true"`)

	t.Log("the theme changes, and a narrow window needs no scrolling sideways")
	const background = `getComputedStyle(document.body).backgroundColor`
	b.do(chromedp.Click(chromedp.ID("theme")))
	light := b.eval(background)
	b.do(chromedp.Click(chromedp.ID("theme")), chromedp.EmulateViewport(360, 700))
	if b.eval(background) == light {
		t.Errorf("both themes have the background %s", light)
	}
	b.await(`innerWidth == 360 && document.documentElement.scrollWidth <= 360`)
	b.checkText("#title", "#jobs", "#contended", "#recent-aborts", "#recent-violations", "#timeline .edge", "#timeline .lane")

	t.Log("it says when its connection is lost, and when it is back")
	s.Close()
	b.await(`!$("#lost").hidden && $("#lost").textContent.includes("is lost")`)
	again := must(Listen(Config{Page: strings.Trim(strings.TrimPrefix(s.PageURL, "http:"), "/")}))
	defer again.Close()
	defer again.Observe(t.Context(), s.engine)()
	b.await(`$("#lost").hidden && $("#connection").textContent == "live"`)

	t.Log("a saved explanation stands alone")
	var saved strings.Builder
	path := filepath.Join(t.TempDir(), "explanation.html")
	if err := WriteExplanation(&saved, must(inspect.Explain(t.Context(), must(s.engine.Archive(p.Spec)), inspect.ExplainOptions{Limit: 3}))); err != nil {
		t.Fatal(err)
	} else if err := os.WriteFile(path, []byte(saved.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	b.mutex.Lock()
	b.complaints = nil // the refused connections
	b.mutex.Unlock()
	b.do(chromedp.Navigate("file://" + filepath.ToSlash(path)))
	b.await(`getComputedStyle($(".lanes")).display == "grid" && performance.getEntriesByType("resource").length == 0`)
	b.checkText("table", ".abort", ".violation")
}
