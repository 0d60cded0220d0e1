//go:build unix

package main

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

// study is the body of a main function. NEH's makespan on ta001 is 1286, as published.
const study = `
shop := deflow.Must(deflow.Load("ta001"))
study := deflow.Study{Instances: []*deflow.Shop{shop}, Settings: deflow.List{deflow.NEH{}, deflow.DE{F: 0.2, Cr: 0.1}}, Runs: 2, Stop: deflow.Stop{Generations: 20}}
results := deflow.Must(study.Run(context.Background()))
fmt.Println(results.Len(), "runs, best", deflow.Must(results.Best()).Makespan)
`

const studied = "4 runs, best 1286"

func TestOutsideTheCheckout(t *testing.T) {
	s := installed(t)
	modules := must(output(goCommand(s.source, "env", "GOMODCACHE")))(t)
	must(output(goCommand(s.source, "mod", "download")))(t)
	// Other modules come from what is already downloaded, so neither route touches the network.
	downloaded := "file://" + filepath.Join(modules, "cache", "download")

	for route, publish := range map[string]func(u *user, release module.Version, archive string){
		"a module zip in a file GOPROXY": func(u *user, release module.Version, archive string) {
			proxy := u.t.TempDir()
			for name, content := range map[string]string{
				"list":                    release.Version,
				release.Version + ".info": fmt.Sprintf(`{"Version": %q}`, release.Version),
				release.Version + ".mod":  read(u.t, filepath.Join(s.source, "go.mod")),
				release.Version + ".zip":  read(u.t, archive),
			} {
				write(u.t, filepath.Join(proxy, modulePath, "@v", name), content)
			}
			u.env = append(u.env, "GOPRIVATE=none.invalid", "GOPROXY=file://"+proxy+","+downloaded)
		},
		"a local git URL": func(u *user, release module.Version, archive string) {
			clone := filepath.Join(u.t.TempDir(), "deflow")
			if err := zip.Unzip(clone, release, archive); err != nil {
				u.t.Fatal(err)
			}
			u.env = append(u.env, "GOPRIVATE="+modulePath, "GOPROXY="+downloaded, "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_ALLOW_PROTOCOL=file",
				"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://"+clone+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+modulePath)
			for _, args := range [][]string{{"init"}, {"add", "."}, {"commit", "-m", "Release"}, {"tag", release.Version}} {
				u.expect(0, "git", append([]string{"-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.invalid"}, args...)...)
			}
			mirror := fmt.Sprintf("%x", sha256.Sum256([]byte("git3:https://"+modulePath)))
			u.t.Cleanup(func() { removeFromCache(u.t, filepath.Join(modules, "cache", "vcs", mirror+"*")) })
		},
	} {
		t.Run(route, func(t *testing.T) {
			t.Parallel()
			// A module cache of its own would compile every dependency again; a version of its own is as fresh.
			release := module.Version{Path: modulePath, Version: "v0.0.1-test" + strings.ToLower(rand.Text())}
			source := filepath.Join(modules, release.String())
			forget(t, s, source)
			t.Cleanup(func() {
				removeFromCache(t, source)
				removeFromCache(t, filepath.Join(modules, "cache", "download", modulePath, "@v", release.Version+".*"))
			})
			var packed bytes.Buffer
			if err := zip.CreateFromDir(&packed, release, s.source); err != nil {
				t.Fatal(err)
			}
			archive, bin := filepath.Join(t.TempDir(), "deflow.zip"), t.TempDir()
			write(t, archive, packed.String())
			u := newUser(t, "GOSUMDB=off", "GONOPROXY=", "GOWORK=off", "GOBIN="+bin)
			publish(u, release, archive)
			useRelease(u, s, release, bin)
		})
	}
}

func useRelease(u *user, s *setup, release module.Version, bin string) {
	t := u.t
	write(t, u.path("main.go"), "package main\n\nimport (\"context\"; \"fmt\"; \""+modulePath+"/deflow\")\n\nfunc main() {"+study+"}\n")
	u.expect(0, "go", "mod", "init", "example.invalid/mine")
	u.expect(0, "go", "get", modulePath+"/deflow@"+release.Version)
	wantAll(t, u.expect(0, "go", "run", "."), studied)

	u.expect(0, "go", "install", modulePath+"/deflow/cmd/deflow@"+release.Version, modulePath+"/kernel-setup@"+release.Version)
	wantAll(t, u.expect(0, filepath.Join(bin, "deflow"), "solve", "ta001", "--algorithm", "neh", "--format", "csv"), ",1286,")

	program, folder := filepath.Join(bin, "kernel-setup"), u.path("my analysis")
	u.expect(0, program, "--dir", folder)
	wantAll(t, read(t, specPath(u.data)), release.String())
	var mine string
	for _, path := range must(s.choose(nil))(t) {
		mine = filepath.Join(folder, "notebooks", filepath.Base(path))
		if read(t, mine) != read(t, path) {
			t.Errorf("%s is not a copy of %s", mine, path)
		}
		if must(os.Stat(mine))(t).Mode()&0o200 == 0 {
			t.Errorf("%s is read-only", mine)
		}
	}
	// What the user makes of a copy survives the next install.
	writeNotebook(t, mine, "", "import \""+modulePath+"/deflow\"\n%%"+study)
	u.dir = folder
	u.expect(0, program, "install")
	u.expect(0, program, "run", filepath.Base(mine))
	wantAll(t, shown(codeCells(t, u.path("reports", filepath.Base(mine)))...), studied)
}

// removeFromCache deletes what matches a pattern in the module cache, whose folders are read-only.
func removeFromCache(t *testing.T, pattern string) {
	for _, match := range must(filepath.Glob(pattern))(t) {
		_ = filepath.WalkDir(match, func(path string, _ fs.DirEntry, _ error) error { return os.Chmod(path, 0o755) })
		if err := os.RemoveAll(match); err != nil {
			t.Error(err)
		}
	}
}
