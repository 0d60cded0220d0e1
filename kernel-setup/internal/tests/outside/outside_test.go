//go:build unix

package outside_test

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }

// study is the body of a main function. NEH's makespan on ta001 is 1286, as published.
const study = `
shop := deflow.Must(deflow.Load("ta001"))
study := deflow.Study{
	Instances: []*deflow.Shop{shop}, Settings: deflow.List{deflow.NEH{}, deflow.DE{F: 0.2, Cr: 0.1}},
	Runs: 2, Stop: deflow.Stop{Generations: 20},
}
results := deflow.Must(study.Run(context.Background()))
fmt.Println(results.Len(), "runs, best", deflow.Must(results.Best()).Makespan)
`

const studied = "4 runs, best 1286"

// A release is the checkout packed as a version of its module.
type release struct {
	version string
	kernel  harness.Kernel // the checkout's
	archive string         // the path of its zip
	modules string         // the module cache
}

// The routes use the usual module cache, since one of their own would compile every dependency again. A random version
// is as fresh. They take turns with that one version, so that each must fetch it but only the first compiles it.
func TestOutsideTheCheckout(t *testing.T) {
	r := pack(t, harness.Installed(t))
	harness.NewUser(t, "GOWORK=off").Expect(0, "go", "-C", r.kernel.Source, "mod", "download")
	for _, route := range []struct {
		name    string
		publish func(*testing.T, *harness.User)
	}{{"a module zip in a file GOPROXY", r.publishInProxy}, {"a local git URL", r.publishInGit}} {
		t.Run(route.name, func(t *testing.T) {
			if _, err := os.Stat(r.source()); err == nil {
				t.Fatalf("%s is there before it was fetched", r.source())
			}
			t.Cleanup(func() {
				removeFromCache(t, r.source())
				removeFromCache(t, filepath.Join(r.downloads(), harness.ModulePath, "@v", r.version+".*"))
			})
			bin := t.TempDir()
			u := harness.NewUser(t, "GOSUMDB=off", "GONOPROXY=", "GOWORK=off", "GOBIN="+bin)
			route.publish(t, u)
			r.use(t, u, bin)
		})
	}
}

func pack(t *testing.T, kernel harness.Kernel) release {
	r := release{
		version: "v0.0.1-test" + strings.ToLower(rand.Text()),
		kernel:  kernel, archive: filepath.Join(t.TempDir(), "deflow.zip"), modules: harness.GoEnv(t, "GOMODCACHE"),
	}
	var packed bytes.Buffer
	if err := zip.CreateFromDir(&packed, r.module(), kernel.Source); err != nil {
		t.Fatal(err)
	}
	harness.Write(t, r.archive, packed.String())
	return r
}

func (r release) module() module.Version {
	return module.Version{Path: harness.ModulePath, Version: r.version}
}

// source is where the go command unpacks the release.
func (r release) source() string { return filepath.Join(r.modules, r.module().String()) }

// downloads serves as the proxy for other modules, so that neither route touches the network.
func (r release) downloads() string { return filepath.Join(r.modules, "cache", "download") }

func (r release) publishInProxy(t *testing.T, u *harness.User) {
	proxy := t.TempDir()
	for name, content := range map[string]string{
		"list":              r.version,
		r.version + ".info": fmt.Sprintf(`{"Version": %q}`, r.version),
		r.version + ".mod":  harness.Read(t, filepath.Join(r.kernel.Source, "go.mod")),
		r.version + ".zip":  harness.Read(t, r.archive),
	} {
		harness.Write(t, filepath.Join(proxy, harness.ModulePath, "@v", name), content)
	}
	u.Env = append(u.Env, "GOPRIVATE=none.invalid", "GOPROXY=file://"+proxy+",file://"+r.downloads())
}

func (r release) publishInGit(t *testing.T, u *harness.User) {
	clone := filepath.Join(t.TempDir(), "deflow")
	if err := zip.Unzip(clone, r.module(), r.archive); err != nil {
		t.Fatal(err)
	}
	// In a git worktree .git is a file, which the zip keeps. It would send the commit below to the real repository.
	if err := os.RemoveAll(filepath.Join(clone, ".git")); err != nil {
		t.Fatal(err)
	}
	u.Env = append(u.Env, "GOPRIVATE="+harness.ModulePath, "GOPROXY=file://"+r.downloads(),
		"GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://"+clone+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+harness.ModulePath)
	options := []string{"-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.invalid"}
	for _, args := range [][]string{{"init"}, {"add", "."}, {"commit", "-m", "Release"}, {"tag", r.version}} {
		u.Expect(0, "git", slices.Concat(options, args)...)
	}
	mirror := fmt.Sprintf("%x", sha256.Sum256([]byte("git3:https://"+harness.ModulePath)))
	t.Cleanup(func() { removeFromCache(t, filepath.Join(r.modules, "cache", "vcs", mirror+"*")) })
}

// use follows the manual: a program of one's own, the command line, and a folder of notebooks.
func (r release) use(t *testing.T, u *harness.User, bin string) {
	harness.Write(t, u.Path("main.go"),
		"package main\n\nimport (\"context\"; \"fmt\"; \""+harness.ModulePath+"/deflow\")\n\nfunc main() {"+study+"}\n")
	u.Expect(0, "go", "mod", "init", "example.invalid/mine")
	u.Expect(0, "go", "get", harness.ModulePath+"/deflow@"+r.version)
	harness.WantAll(t, u.Expect(0, "go", "run", "."), studied)

	u.Expect(0, "go", "install",
		harness.ModulePath+"/deflow/cmd/deflow@"+r.version, harness.ModulePath+"/kernel-setup@"+r.version)
	solved := u.Expect(0, filepath.Join(bin, "deflow"), "solve", "ta001", "--algorithm", "neh", "--format", "csv")
	harness.WantAll(t, solved, ",1286,")

	program, folder := filepath.Join(bin, "kernel-setup"), u.Path("my analysis")
	u.Expect(0, program, "--dir", folder)
	registered := u.Kernel()
	if registered.Source != r.source() {
		t.Fatalf("the kernel imports %s, want %s", registered.Source, r.source())
	}
	t.Cleanup(func() { _ = os.RemoveAll(registered.Data) })
	var mine string
	for _, path := range r.kernel.Notebooks(t) {
		mine = filepath.Join(folder, "notebooks", filepath.Base(path))
		if harness.Read(t, mine) != harness.Read(t, path) {
			t.Errorf("%s is not a copy of %s", mine, path)
		}
		if harness.Must(os.Stat(mine))(t).Mode()&0o200 == 0 {
			t.Errorf("%s is read-only", mine)
		}
	}
	// What the user makes of a copy survives the next install.
	harness.WriteNotebook(t, mine, "", "import \""+harness.ModulePath+"/deflow\"\n%%"+study)
	u.Dir = folder
	u.Expect(0, program, "install")
	u.Expect(0, program, "run", filepath.Base(mine))
	harness.WantAll(t, harness.Shown(harness.CodeCells(t, u.Path("reports", filepath.Base(mine)))...), studied)
}

// removeFromCache deletes what matches a pattern in the module cache, whose folders are read-only.
func removeFromCache(t *testing.T, pattern string) {
	for _, match := range harness.Must(filepath.Glob(pattern))(t) {
		_ = filepath.WalkDir(match, func(path string, _ fs.DirEntry, _ error) error { return os.Chmod(path, 0o755) })
		if err := os.RemoveAll(match); err != nil {
			t.Error(err)
		}
	}
}
