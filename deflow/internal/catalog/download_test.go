package catalog

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// standIn returns ta001, which the catalog can check, written as a file in OR-Library's format.
func standIn(t *testing.T) (Benchmark, string) {
	t.Helper()
	b, _ := named("ta001")
	instance, err := taillard(b)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	text.WriteString("instance ta001\n20 5")
	for job := range instance.Jobs() {
		text.WriteString("\n")
		for machine := range instance.Machines() {
			fmt.Fprintf(&text, " %d %d", machine, instance.Time(job, machine))
		}
	}
	return b, text.String()
}

// serve allows downloads, from local servers alone, and counts the requests to all of them.
func serve(t *testing.T, handlers ...http.HandlerFunc) (remoteFile, *atomic.Int32) {
	t.Helper()
	isolate(t)
	t.Setenv("DEFLOW_OFFLINE", "")
	remote := remoteFile{limit: time.Minute, holds: []string{"ta001"}}
	requests := new(atomic.Int32)
	for _, handle := range handlers {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			requests.Add(1)
			handle(w, r)
		}))
		t.Cleanup(server.Close)
		remote.addresses = append(remote.addresses, server.URL+"/"+orLibraryFile)
	}
	return remote, requests
}

func answer(body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, body) }
}

func TestFileIsDownloadedOnceAndAgainIfItsCopyIsDamaged(t *testing.T) {
	b, file := standIn(t)
	remote, requests := serve(t, answer(file), answer(file))
	for step, want := range []int32{1, 1, 2, 2} {
		if step == 2 {
			writeFile(t, filepath.Join(cacheFolder(), orLibraryFile), file[:100])
		}
		if instance, err := loadORLibrary(b, remote); err != nil || instance.Hash() != b.Hash || requests.Load() != want {
			t.Fatalf("step %d: %v after %d requests, want %d", step, err, requests.Load(), want)
		}
	}
}

func TestOfflineMakesNoRequest(t *testing.T) {
	b, file := standIn(t)
	remote, requests := serve(t, answer(file), answer(file))
	t.Setenv("DEFLOW_OFFLINE", "1")
	if _, err := loadORLibrary(b, remote); !errors.Is(err, ErrUnavailable) || requests.Load() != 0 {
		t.Errorf("%v after %d requests", err, requests.Load())
	}
}

// moved redirects to another path of the same server, and answers there.
func moved(handle http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/moved" {
			handle(w, r)
			return
		}
		http.Redirect(w, r, "/moved", http.StatusFound)
	}
}

// A badServer fails to serve the file in one way, which the error must name.
type badServer struct {
	name, want string
	handle     http.HandlerFunc
}

func badServers(file string) []badServer {
	hang := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	return []badServer{
		{"missing", "404", http.NotFound},
		{"other times", "the published times", answer(strings.Replace(file, " 0 54", " 0 55", 1))},
		{"a web page", "no processing times", answer("<html>Please log in</html>")},
		{"too long", "longer than", answer(file + strings.Repeat("\n", maxDownload))},
		{"dropped", "EOF", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }},
		{"moved to a web page", "no processing times", moved(answer("<html>Please log in</html>"))},
		{"moved in a circle", "redirects", http.RedirectHandler("/again", http.StatusFound).ServeHTTP},
		{"silent", "deadline", hang},
		{"silent after a part", "deadline", func(w http.ResponseWriter, r *http.Request) {
			answer(file[:100])(w, r)
			_ = http.NewResponseController(w).Flush()
			hang(w, r)
		}},
	}
}

func TestBadDownloadIsRefusedAndNotCached(t *testing.T) {
	b, file := standIn(t)
	for _, bad := range badServers(file) {
		t.Run(bad.name, func(t *testing.T) {
			remote, _ := serve(t, bad.handle, bad.handle)
			if bad.want == "deadline" {
				remote.limit = 50 * time.Millisecond
			}
			_, err := loadORLibrary(b, remote)
			if !errors.Is(err, ErrUnavailable) || strings.Count(err.Error(), " "+bad.want) != 2 {
				t.Fatalf("want %q for each address, got %v", bad.want, err)
			}
			if !strings.Contains(err.Error(), "Download "+remote.addresses[0]+" or "+remote.addresses[1]) {
				t.Errorf("want both addresses, got %v", err)
			}
			if _, err := os.Stat(filepath.Join(cacheFolder(), orLibraryFile)); err == nil {
				t.Error("the download was cached")
			}
		})
	}
}

func TestSecondAddressServesWhenTheFirstFails(t *testing.T) {
	b, file := standIn(t)
	for _, bad := range badServers(file) {
		t.Run(bad.name, func(t *testing.T) {
			remote, _ := serve(t, bad.handle, answer(file))
			if bad.want == "deadline" {
				remote.limit = 2 * time.Second // the second server must answer within it, on a busy machine too
			}
			if instance, err := loadORLibrary(b, remote); err != nil || instance.Hash() != b.Hash {
				t.Fatalf("got %v", err)
			}
			if cached, err := os.ReadFile(filepath.Join(cacheFolder(), orLibraryFile)); string(cached) != file {
				t.Errorf("the cache holds %.40q (%v)", cached, err)
			}
		})
	}
}

func TestRedirectToTheFileIsFollowed(t *testing.T) {
	b, file := standIn(t)
	remote, _ := serve(t, moved(answer(file)), http.NotFound)
	if instance, err := loadORLibrary(b, remote); err != nil || instance.Hash() != b.Hash {
		t.Errorf("got %v", err)
	}
}
