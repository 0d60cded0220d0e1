//go:build unix

package lab_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }

func TestLabListensOnLoopbackWithATokenAndFetchesNoNews(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t)
	harness.Write(t, u.Path("jupyter_server_config.json"), `{"IdentityProvider": {"token": ""}}`)
	u.Env = append(u.Env, "JUPYTER_CONFIG_DIR="+u.Dir)

	server := u.Command("kernel-setup", "lab", "--dir", kernel.Source, "--no-browser", "--port", "18888")
	log := bufio.NewScanner(harness.Must(server.StderrPipe())(t))
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(3*time.Minute, func() { _ = server.Process.Signal(os.Kill) }).Stop()
	defer func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	}()
	var address []string
	var printed strings.Builder
	for pattern := regexp.MustCompile(`(http://127\.0\.0\.1:\d+)/lab\?token=(\w{32,})`); address == nil; {
		if !log.Scan() {
			t.Fatalf("no address with a token in:\n%s", &printed)
		}
		printed.WriteString(log.Text() + "\n")
		address = pattern.FindStringSubmatch(log.Text())
	}
	get := func(path, token string, status int) string {
		t.Helper()
		response, err := http.Get(address[1] + path + "?token=" + token)
		// Jupyter prints its address a moment before it listens.
		for try := 0; errors.Is(err, syscall.ECONNREFUSED) && try < 100; try++ {
			time.Sleep(200 * time.Millisecond)
			response, err = http.Get(address[1] + path + "?token=" + token)
		}
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = response.Body.Close() }()
		if response.StatusCode != status {
			t.Errorf("%s answers %s, want %d", path, response.Status, status)
		}
		return string(harness.Must(io.ReadAll(response.Body))(t))
	}
	get("/api/contents", "", http.StatusForbidden)
	harness.WantAll(t, get("/api/contents", address[2], http.StatusOK), `"name": "01-`)
	harness.WantAll(t, get("/api/kernelspecs", address[2], http.StatusOK), `"default": "deflow"`, "Go (deflow)")
	harness.WantAll(t, get("/lab/api/settings/@jupyterlab/apputils-extension:notification", address[2], http.StatusOK),
		`"default": "false"`)
	harness.WantAll(t, get("/lab", address[2], http.StatusOK), `"news": {"disabled": true}`)
	harness.WantAll(t, harness.Read(t, fmt.Sprintf("%s/runtime/jpserver-%d.json", u.Data, server.Process.Pid)),
		`"hostname": "127.0.0.1"`)
}

func TestTheKernelCompletesAndExplainsDeflow(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t, "JUPYTER_PATH="+kernel.Data)
	script := harness.Must(filepath.Abs("testdata/ask.py"))(t)
	printed := u.Expect(0, filepath.Join(kernel.Venv, "bin", "python"), "-I", script)
	harness.WantAll(t, printed, "'Study'", "'Stop'", "func deflow.Solve(ctx context.Context")
}

func TestGoplsEndsWithItsKernel(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t, "JUPYTER_PATH="+kernel.Data)
	script := harness.Must(filepath.Abs("testdata/end.py"))(t)
	printed := u.Expect(0, filepath.Join(kernel.Venv, "bin", "python"), "-I", script)
	harness.WantAll(t, printed, "a restart leaves []", "SIGKILL leaves []", "a shutdown leaves []")
}
