package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/formats"
)

const orLibraryFile = "flowshop1.txt"

// cacheFolder returns "" on a system that has no place for caches.
func cacheFolder() string {
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(cache, "deflow")
}

// search returns the first good copy of a benchmark in DEFLOW_DATA or the user's cache,
// or else what was wrong with each copy that it saw.
func search(name string, files ...string) (found *flowshop.Instance, faults []string) {
	for _, folder := range []string{os.Getenv("DEFLOW_DATA"), cacheFolder()} {
		if folder == "" {
			continue
		}
		for _, file := range files {
			path := filepath.Join(folder, file)
			entries, err := formats.ReadFile(path, formats.Options{})
			if err == nil {
				found, err = pick(entries, name)
				if err == nil {
					return found, nil
				}
				err = fmt.Errorf("%s: %w", path, err)
			}
			if !errors.Is(err, fs.ErrNotExist) {
				faults = append(faults, err.Error())
			}
		}
	}
	return nil, faults
}

// pick returns the entry that has the benchmark's times.
func pick(entries []formats.Entry, name string) (*flowshop.Instance, error) {
	b, _ := named(name)
	for _, entry := range entries {
		if entry.Instance != nil && entry.Instance.Hash() == b.Hash {
			return entry.Instance.WithName(name), nil
		}
	}
	return nil, fmt.Errorf("it does not hold the published times of %s", name)
}

func loadORLibrary(b Benchmark, remote remoteFile) (*flowshop.Instance, error) {
	instance, faults := search(b.Name, orLibraryFile)
	if instance != nil {
		return instance, nil
	}
	entries, err := remote.fetch()
	if err != nil {
		return nil, unavailable(b.Name, append(faults, err.Error()), "Download "+strings.Join(remote.addresses, " or "))
	}
	return pick(entries, b.Name)
}

func loadVRF(name string) (*flowshop.Instance, error) {
	file := "VFR" + strings.TrimPrefix(name, "vrf") + "_Gap.txt"
	instance, faults := search(name, file,
		filepath.Join("vrf", file), filepath.Join("Small", file), filepath.Join("Large", file))
	if instance == nil {
		get := "Get " + file + " of the VRF set (github.com/ScheduleOpt/benchmarks has a copy)"
		return nil, unavailable(name, faults, get)
	}
	return instance, nil
}

func unavailable(name string, faults []string, get string) error {
	why, where := "", "the folder that DEFLOW_DATA names"
	if len(faults) > 0 {
		why = " (" + strings.Join(faults, "; ") + ")"
	}
	if cache := cacheFolder(); cache != "" {
		where = cache + ", or in " + where
	}
	return fmt.Errorf("%s: %w%s. %s and put it in %s", name, ErrUnavailable, why, get, where)
}
