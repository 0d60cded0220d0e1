//go:build unix

package webbrowser_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

// patience is how long one step may take on a loaded machine.
const patience = 3 * time.Minute

// A page is a tab of a headless Chromium, driven by the DevTools protocol over two pipes.
// A library for that would be in go.mod, and so among the requirements of every program that imports deflow.
type page struct {
	t                 *testing.T
	commands, replies *os.File
	reader            *bufio.Reader
	session           string
	lastID            int
}

// findChromium returns the browser's path, or skips the test.
func findChromium(t *testing.T) string {
	if chosen := os.Getenv("DEFLOW_BROWSER"); chosen != "" {
		return harness.Must(exec.LookPath(chosen))(t)
	}
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("needs chromium on PATH, or another Chrome in DEFLOW_BROWSER")
	}
	return path
}

func openPage(t *testing.T, chromium, address string) *page {
	browser := exec.Command(chromium, "--headless", "--remote-debugging-pipe", "--user-data-dir="+t.TempDir(),
		"--window-size=1280,1400", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run",
		// The browser is to reach the test's own server and nothing else.
		"--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	if os.Geteuid() == 0 {
		browser.Args = append(browser.Args, "--no-sandbox") // without which it refuses to start as root
	}
	input, commands := pipe(t)
	replies, output := pipe(t)
	browser.ExtraFiles = []*os.File{input, output}
	browser.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := browser.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = syscall.Kill(-browser.Process.Pid, syscall.SIGKILL)
		_ = browser.Wait()
	})
	_ = output.Close() // so that a browser that dies ends the replies

	p := &page{t: t, commands: commands, replies: replies, reader: bufio.NewReader(replies)}
	target := p.call("Target.createTarget", fields{"url": "about:blank"}).TargetID
	p.session = p.call("Target.attachToTarget", fields{"targetId": target, "flatten": true}).SessionID
	p.call("Page.navigate", fields{"url": address})
	return p
}

func pipe(t *testing.T) (from, to *os.File) {
	from, to, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = from.Close(), to.Close() })
	return from, to
}

// fields is a JSON object.
type fields map[string]any

// An answer holds the parts of the protocol's results that are used here.
type answer struct {
	TargetID, SessionID string
	Data                []byte
	Result              struct{ Value json.RawMessage }
}

func (p *page) call(method string, params fields) answer {
	p.t.Helper()
	result, err := p.try(method, params)
	if err != nil {
		p.t.Fatalf("%s: %v", method, err)
	}
	return result
}

func (p *page) try(method string, params fields) (answer, error) {
	p.lastID++
	command := fields{"id": p.lastID, "method": method, "params": params}
	if p.session != "" {
		command["sessionId"] = p.session
	}
	_ = p.replies.SetReadDeadline(time.Now().Add(patience))
	if _, err := p.commands.Write(append(harness.Must(json.Marshal(command))(p.t), 0)); err != nil {
		return answer{}, err
	}
	for {
		text, err := p.reader.ReadBytes(0)
		if err != nil {
			return answer{}, err
		}
		var reply struct {
			ID     int
			Result answer
			Error  json.RawMessage
		}
		if err := json.Unmarshal(text[:len(text)-1], &reply); err != nil {
			return answer{}, err
		}
		if reply.ID != p.lastID {
			continue // an event
		}
		if reply.Error != nil {
			return answer{}, fmt.Errorf("the browser answers %s", reply.Error)
		}
		return reply.Result, nil
	}
}

// await evaluates JavaScript until it gives a value that counts as true, and returns that.
// An exception or a page that is still loading only means "not yet".
func await[T any](p *page, script string) (value T) {
	p.t.Helper()
	params := fields{"expression": "(" + script + ") || undefined", "returnByValue": true}
	var err error
	for start := time.Now(); time.Since(start) < patience; time.Sleep(100 * time.Millisecond) {
		var got answer
		got, err = p.try("Runtime.evaluate", params)
		if err == nil && got.Result.Value != nil && json.Unmarshal(got.Result.Value, &value) == nil {
			return value
		}
	}
	p.screenshot("failure")
	shown := p.call("Runtime.evaluate", fields{"expression": "document.body.innerText"}).Result.Value
	p.t.Fatalf("waited in vain for %s (last error: %v) on a page that says %.5000s", script, err, shown)
	return value
}

func (p *page) waitFor(script string) {
	p.t.Helper()
	await[bool](p, "!!("+script+")")
}

// find returns JavaScript for the first element that matches a CSS selector.
func find(selector string) string { return fmt.Sprintf("document.querySelector(%q)", selector) }

// click waits until an element is in view and uncovered, and clicks at a fraction of its width.
func (p *page) click(selector string, fraction float64) {
	p.t.Helper()
	at := await[[]float64](p, fmt.Sprintf(`(element => {
		element.scrollIntoView({block: "nearest"})
		const box = element.getClientRects()[0], at = [box.x + box.width * %g, box.y + box.height / 2]
		return element.contains(document.elementFromPoint(...at)) && at
	})(%s)`, fraction, find(selector)))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		p.call("Input.dispatchMouseEvent",
			fields{"type": kind, "x": at[0], "y": at[1], "button": "left", "clickCount": 1})
	}
}

// A key is a key press as the protocol names it.
type key struct {
	name            string
	code, modifiers int
}

var (
	controlEnter = key{"Enter", 13, 2}
	letterB      = key{"b", 'B', 0}
)

func (p *page) press(k key) {
	p.t.Helper()
	for _, kind := range []string{"rawKeyDown", "keyUp"} {
		p.call("Input.dispatchKeyEvent",
			fields{"type": kind, "key": k.name, "windowsVirtualKeyCode": k.code, "modifiers": k.modifiers})
	}
}

// screenshot saves a picture of the page among the test's artifacts, which "go test -artifacts" keeps.
func (p *page) screenshot(name string) {
	p.t.Helper()
	path := filepath.Join(p.t.ArtifactDir(), strings.ReplaceAll(name, " ", "-")+".png")
	harness.Write(p.t, path, string(p.call("Page.captureScreenshot", fields{}).Data))
}
