// Package formats reads flow shop instances from the files that people have.
package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
)

// A Layout says what a row of times stands for.
type Layout string

// The layouts.
const (
	Detect        Layout = ""
	RowPerJob     Layout = "jobs"
	RowPerMachine Layout = "machines"
)

// An Entry is one instance of a file.
type Entry struct {
	Name     string // as the file gives it; "" for none
	Instance *flowshop.Instance
	How      string // how it was read: "a row per job"
	Err      error  // why Instance is nil; the file's other entries may still be good
}

// ReadFile returns the instances of a file.
func ReadFile(path string, layout Layout) ([]Entry, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Read(path, data, layout)
}

// Read returns the instances in data, which came from the file at path.
func Read(path string, data []byte, _ Layout) ([]Entry, error) {
	var entries []Entry
	lines, name := strings.Split(string(data), "\n"), ""
	for i := 0; i < len(lines); i++ {
		words := strings.Fields(lines[i])
		if len(words) != 2 {
			continue
		}
		if words[0] == "instance" {
			name = words[1]
		}
		jobs, err := strconv.Atoi(words[0])
		if err != nil || jobs < 1 || jobs >= len(lines)-i {
			continue
		}
		times := make([][]int64, jobs)
		for job := range times {
			i++
			row := strings.Fields(lines[i])
			for k := 1; k < len(row); k += 2 {
				time, err := strconv.ParseInt(row[k], 10, 64)
				if err != nil {
					return nil, fmt.Errorf("%s: line %d: %w", path, i+1, err)
				}
				times[job] = append(times[job], time)
			}
		}
		instance, err := flowshop.New(filepath.Base(path), times)
		entries = append(entries, Entry{name, instance, "a row per job", err})
	}
	if entries == nil {
		return nil, fmt.Errorf("%s holds no instance", path)
	}
	return entries, nil
}
