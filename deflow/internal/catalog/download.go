package catalog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/formats"
)

// maxDownload is some twenty times the size of OR-Library's file.
const maxDownload = 2 << 20

// A remoteFile is a file of benchmarks that may be downloaded into the user's cache.
type remoteFile struct {
	addresses []string      // tried in this order
	limit     time.Duration // for each address
	holds     []string      // the benchmarks that it must hold, unchanged
}

func orLibrary() remoteFile {
	remote := remoteFile{
		addresses: []string{
			"http://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/" + orLibraryFile,
			// A copy of the same bytes, at a fixed commit.
			"https://raw.githubusercontent.com/dwave-examples/flow-shop-scheduling/" +
				"03f31358034e545dde1b41b29f787da83fdc4947/input/" + orLibraryFile,
		},
		limit: 20 * time.Second,
	}
	for _, b := range benchmarks() {
		if b.seed == 0 && !strings.HasPrefix(b.Name, "vrf") {
			remote.holds = append(remote.holds, b.Name)
		}
	}
	return remote
}

// fetch downloads the file from the first address that has it unchanged.
func (r remoteFile) fetch() ([]formats.Entry, error) {
	if offline := os.Getenv("DEFLOW_OFFLINE"); offline != "" && offline != "0" {
		return nil, errors.New("DEFLOW_OFFLINE forbids a download")
	}
	var faults []string
	for _, address := range r.addresses {
		entries, err := r.fetchFrom(address)
		if err == nil {
			return entries, nil
		}
		faults = append(faults, err.Error())
	}
	return nil, errors.New(strings.Join(faults, "; "))
}

// fetchFrom downloads the file, and caches it only once every instance in it has matched its hash.
func (r remoteFile) fetchFrom(address string) ([]formats.Entry, error) {
	source, err := url.Parse(address)
	if err != nil {
		return nil, err
	}
	data, err := r.get(address)
	if err != nil {
		return nil, fmt.Errorf("the download from %s failed: %w", source.Host, err)
	}
	entries, err := formats.Read(orLibraryFile, data, formats.Options{})
	for i := 0; err == nil && i < len(r.holds); i++ {
		_, err = pick(entries, r.holds[i])
	}
	if err != nil {
		return nil, fmt.Errorf("the download from %s is not OR-Library's file: %w", source.Host, err)
	}
	// A cache that cannot be written costs another download, and is no reason to fail this one.
	if cache := cacheFolder(); cache != "" && os.MkdirAll(cache, 0o750) == nil {
		_ = atomicfile.Write(filepath.Join(cache, orLibraryFile), func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	return entries, nil
}

func (r remoteFile) get(address string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), r.limit)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %s", response.Status)
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, maxDownload+1))
	if len(data) > maxDownload {
		return nil, fmt.Errorf("the answer is longer than %d MB", maxDownload>>20)
	}
	return data, err
}
