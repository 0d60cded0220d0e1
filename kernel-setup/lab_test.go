//go:build unix

package main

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
)

func TestLabListensOnLoopbackWithATokenAndFetchesNoNews(t *testing.T) {
	s := installed(t)
	u := newUser(t)
	write(t, u.path("jupyter_server_config.json"), `{"IdentityProvider": {"token": ""}}`)
	u.env = append(u.env, "JUPYTER_CONFIG_DIR="+u.dir)

	server := u.command("kernel-setup", "lab", "--dir", s.source, "--no-browser", "--port", "18888")
	log := bufio.NewScanner(must(server.StderrPipe())(t))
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
		return string(must(io.ReadAll(response.Body))(t))
	}
	get("/api/contents", "", http.StatusForbidden)
	wantAll(t, get("/api/contents", address[2], http.StatusOK), `"name": "01-`)
	wantAll(t, get("/api/kernelspecs", address[2], http.StatusOK), `"default": "deflow"`, "Go (deflow)")
	wantAll(t, get("/lab/api/settings/@jupyterlab/apputils-extension:notification", address[2], http.StatusOK), `"default": "false"`)
	wantAll(t, get("/lab", address[2], http.StatusOK), `"news": {"disabled": true}`)
	wantAll(t, read(t, fmt.Sprintf("%s/runtime/jpserver-%d.json", u.data, server.Process.Pid)), `"hostname": "127.0.0.1"`)
}

func TestTheKernelCompletesAndExplainsDeflow(t *testing.T) {
	s := installed(t)
	u := newUser(t, "JUPYTER_PATH="+s.jupyterPath())
	printed := u.expect(0, filepath.Join(s.venv().dir, "bin", "python"), "-I", filepath.Join(s.source, "kernel-setup", "testdata", "ask.py"))
	wantAll(t, printed, "'Study'", "'Stop'", "func deflow.Solve(ctx context.Context")
}
