//go:build unix

// Package webbrowser_test uses JupyterLab as a newcomer does, in a real browser.
package webbrowser_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }

const (
	activeCell = ".jp-Notebook .jp-Cell.jp-mod-active"
	output     = activeCell + " .jp-OutputArea"
	picture    = output + " img"
	stopButton = `.jp-NotebookPanel-toolbar [data-command="notebook:interrupt-kernel"]`
)

// cellEnded is true once the active cell has its number.
var cellEnded = `/\d/.test(` + find(activeCell+" .jp-InputPrompt") + ".innerText)"

func TestANewcomersFirstMinutes(t *testing.T) {
	chromium := findChromium(t)
	kernel := harness.Installed(t)
	p := openPage(t, chromium, newcomer(t).Lab().Address)

	readTheManualFromStartHere(p)
	runTheReadme(p, harness.Read(t, filepath.Join(kernel.Source, "README.md")))
	moveASlider(p)
	p.start(`fmt.Println("hello")`)
	harness.WantAll(t, p.finish("no percent signs"), "expected declaration", "Hint: put a line with %% before")
	interruptAStudy(p)
}

// Binder runs a plain "jupyter lab" in the checkout, which the Dockerfile has prepared in this way.
func TestTheImagesWorkspaceOpensStartHere(t *testing.T) {
	chromium := findChromium(t)
	kernel := harness.Installed(t)
	u := newcomer(t)
	u.Env = append(u.Env, "DEFLOW_HEADLESS=1", "JUPYTER_PATH="+kernel.Data, "JUPYTER_CONFIG_DIR="+t.TempDir(),
		"JUPYTER_CONFIG_PATH="+filepath.Join(kernel.Source, "kernel-setup", "assets", "config"))
	for _, name := range []string{"notebooks/00-start-here.ipynb", "docs/setup.md", "docs/containers.md"} {
		harness.Write(t, u.Path(name), harness.Read(t, filepath.Join(kernel.Source, name)))
	}
	jupyter := filepath.Join(kernel.Venv, "bin", "jupyter")
	u.Expect(0, jupyter, "lab", "workspaces", "import", filepath.Join(kernel.Source, "docker", "workspace.json"))
	lab := u.Serve(jupyter, "lab", "--ip=127.0.0.1", "--allow-root")
	readTheManualFromStartHere(openPage(t, chromium, lab.Address))
}

// newcomer returns a user whose folder is outside the checkout, and whose JupyterLab remembers nothing.
func newcomer(t *testing.T) *harness.User {
	return harness.NewUser(t, "JUPYTERLAB_WORKSPACES_DIR="+t.TempDir(), "JUPYTERLAB_SETTINGS_DIR="+t.TempDir())
}

func readTheManualFromStartHere(p *page) {
	p.waitFor(find(".jp-Notebook h1") + `.innerText.startsWith("Start here")`)
	// JupyterLab drops a cell that is run while the kernel is still initializing.
	p.waitFor(`/Go \(deflow\) \| (Idle|Unknown)/.test(` + find("#jp-main-statusbar") + ".innerText)")
	p.waitFor(find(".jp-DirListing") + `.innerText.includes("00-start-here")`)
	p.screenshot("start here")
	p.click(`.jp-Notebook a[href*="docs/setup.md"]`, 0.5)
	p.waitFor(find(".jp-MarkdownViewer h1") + `.innerText.startsWith("JupyterLab and the kernel")`)
	p.screenshot("manual")
	p.click(`.jp-MarkdownViewer a[href*="containers.md"]`, 0.5)
	p.waitFor(find(".jp-MarkdownViewer h1#Docker-and-Binder, .jp-MarkdownViewer h1[data-jupyter-id=Docker-and-Binder]"))
	p.click(`.lm-DockPanel-tabBar [title*="00-start-here"]`, 0.5)
	p.click(".jp-Notebook h1", 0.9)
}

func runTheReadme(p *page, readme string) {
	cells := regexp.MustCompile("(?s)```go\n(.*?)\n```").FindAllStringSubmatch(readme, -1)
	if len(cells) != 2 {
		p.t.Fatalf("the README has %d cells, want 2", len(cells))
	}
	p.start(cells[0][1])
	harness.WantAll(p.t, p.finish("first cell"), "hit_rate", "ta011")
	p.wantPicture()

	p.start(cells[1][1])
	harness.WantAll(p.t, p.finish("second cell"), "500 of 500 runs came from the store")
	p.wantPicture()
}

// timeRedraws makes the page note, for each move of a slider, the milliseconds until both pictures are new and loaded.
const timeRedraws = `(output => {
	const pictures = () => [...output.querySelectorAll("img")]
	window.redraws = []
	output.addEventListener("input", event => {
		const before = pictures().map(picture => picture.src)
		const isNew = picture => picture.naturalWidth > 0 && !before.includes(picture.src)
		const look = () => pictures().filter(isNew).length == 2
			? redraws.push(Math.round(performance.now() - event.timeStamp))
			: requestAnimationFrame(look)
		look()
	}, true)
	return true
})`

func moveASlider(p *page) {
	p.start("%%\ndeflow.LiveDE(context.Background(), deflow.Must(deflow.Load(`ta071`)), deflow.DE{Cr: 0.1})")
	p.waitFor(fmt.Sprintf("document.querySelectorAll(%q).length == 2", picture))
	p.waitFor(timeRedraws + "(" + find(output) + ")")
	for i, place := range []float64{0.9, 0.3, 0.7, 0.2, 0.5} {
		p.click(output+` input[aria-label="Cr"]`, place)
		p.waitFor(fmt.Sprint("redraws.length > ", i))
	}
	p.t.Log("ms from a slider's move to the new pictures, on 100 jobs:", await[[]int](p, "redraws"))
	p.screenshot("sliders")
	p.click(output+" .deflow-live button", 0.5)
	harness.WantAll(p.t, p.finish("sliders done"), "Cr = 0.5")
	p.wantPicture()
}

func interruptAStudy(p *page) {
	// Hours of work, so that it never ends by itself.
	p.start(`func long() deflow.Results {
	fmt.Println("The study begins.")
	study := deflow.Study{
		Instances: deflow.Must(deflow.LoadAll("ta011")), Settings: deflow.List{deflow.DE{F: 0.5, Cr: 0.1}},
		Runs: 100000, Stop: deflow.Stop{Time: time.Second},
	}
	return deflow.Must(study.Run(context.Background()))
}
%%
deflow.Show(long())`)
	p.waitFor(find(output+" .deflow-progress") + " || " + cellEnded)
	p.click(stopButton, 0.5)
	harness.WantAll(p.t, p.finish("interrupted"), "The study begins.", "interrupted after", "which are stored")

	p.start("%%\nfmt.Println(\"hello\")")
	if got := p.finish("unrelated cell"); got != "hello" {
		p.t.Errorf("an unrelated cell shows %q, want hello", got)
	}
}

// start types a new cell below the active one, and runs it.
func (p *page) start(source string) {
	p.t.Helper()
	p.click(activeCell+" .jp-InputPrompt", 0.5)
	p.press(letterB)
	p.waitFor(find(activeCell+".jp-CodeCell .cm-content") + `.innerText.trim() == ""`)
	p.click(activeCell+" .cm-content", 0.5)
	p.waitFor(find(activeCell + " .cm-focused"))
	p.call("Input.insertText", fields{"text": source})
	p.press(controlEnter)
}

// finish waits for the active cell to end, takes a screenshot, and returns the text of its output.
func (p *page) finish(name string) string {
	p.t.Helper()
	p.waitFor(cellEnded)
	text := await[string](p, find(output)+".innerText.trim()")
	p.waitFor(find(activeCell) + `.scrollIntoView() ?? true`)
	p.screenshot(name)
	return text
}

func (p *page) wantPicture() {
	p.t.Helper()
	if p.t.Failed() {
		p.t.FailNow() // rather than wait for a picture that will not come
	}
	p.waitFor(find(picture) + ".naturalWidth > 0")
	const overflow = "(picture => [picture.width - picture.parentElement.clientWidth])"
	if pixels := await[[]int](p, overflow+"("+find(picture)+")")[0]; pixels > 0 {
		p.t.Errorf("the picture is %d pixels wider than its cell", pixels)
	}
}
