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

// serve allows downloads, from a local server alone, and counts its requests.
func serve(t *testing.T, handle http.HandlerFunc) (remoteFile, *atomic.Int32) {
	t.Helper()
	isolate(t)
	t.Setenv("DEFLOW_OFFLINE", "")
	requests := new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handle(w, r)
	}))
	t.Cleanup(server.Close)
	return remoteFile{server.URL, time.Minute, []string{"ta001"}}, requests
}

func answer(body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, body) }
}

func TestFileIsDownloadedOnceAndAgainIfItsCopyIsDamaged(t *testing.T) {
	b, file := standIn(t)
	remote, requests := serve(t, answer(file))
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
	remote, requests := serve(t, answer(file))
	t.Setenv("DEFLOW_OFFLINE", "1")
	if _, err := loadORLibrary(b, remote); !errors.Is(err, ErrUnavailable) || requests.Load() != 0 {
		t.Errorf("%v after %d requests", err, requests.Load())
	}
}

func TestBadDownloadIsRefusedAndNotCached(t *testing.T) {
	b, file := standIn(t)
	for want, handle := range map[string]http.HandlerFunc{
		"404":                 http.NotFound,
		"the published times": answer(strings.Replace(file, " 0 54", " 0 55", 1)),
		"no processing times": answer("<html>Please log in</html>"),
		"longer than":         answer(file + strings.Repeat("\n", maxDownload)),
		"deadline":            func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
	} {
		t.Run(want, func(t *testing.T) {
			remote, _ := serve(t, handle)
			if want == "deadline" {
				remote.limit = 50 * time.Millisecond
			}
			if _, err := loadORLibrary(b, remote); !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), " "+want) {
				t.Errorf("got %v", err)
			}
			if _, err := os.Stat(filepath.Join(cacheFolder(), orLibraryFile)); err == nil {
				t.Error("the download was cached")
			}
		})
	}
}
