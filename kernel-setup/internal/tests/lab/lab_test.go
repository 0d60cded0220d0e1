//go:build unix

package lab_test

import (
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"testing"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }

func TestLabListensOnLoopbackWithATokenAndFetchesNoNews(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t)
	harness.Write(t, u.Path("jupyter_server_config.json"), `{"IdentityProvider": {"token": ""}}`)
	u.Env = append(u.Env, "JUPYTER_CONFIG_DIR="+u.Dir)

	lab := u.Lab("--dir", kernel.Source)
	get := func(path, token string, status int) string {
		t.Helper()
		response, err := http.Get("http://" + lab.Host + path + "?token=" + token)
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
	harness.WantAll(t, get("/api/contents", lab.Token, http.StatusOK), `"name": "01-`)
	harness.WantAll(t, get("/api/contents/docs/de.md", lab.Token, http.StatusOK), "# Differential Evolution")
	get("/api/contents/go.mod", lab.Token, http.StatusNotFound)
	harness.WantAll(t, get("/api/kernelspecs", lab.Token, http.StatusOK), `"default": "deflow"`, "Go (deflow)")
	harness.WantAll(t, get("/lab/api/settings/@jupyterlab/apputils-extension:notification", lab.Token, http.StatusOK),
		`"default": "false"`)
	harness.WantAll(t, get("/lab", lab.Token, http.StatusOK), `"news": {"disabled": true}`)
	harness.WantAll(t, harness.Read(t, fmt.Sprintf("%s/runtime/jpserver-%d.json", u.Data, lab.Process)),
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
