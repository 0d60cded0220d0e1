package formats

import (
	"archive/zip"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/internal/xlsx"
)

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestWhatIsTooLargeIsRefusedCheaply(t *testing.T) {
	bomb := withSheet(t, workbookOf(t, [][]string{{"M1"}, {"3"}}), func(archive *zip.Writer, name string) error {
		_, err := archive.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: xlsx.MaxUnpacked + 1})
		return err
	})
	for name, data := range map[string][]byte{
		"announced size": []byte("2000000000 2000000000\n0 1 1 2\n"),
		"rows":           []byte(strings.Repeat("7,8,9\n", 3_000_000)),
		"columns":        []byte(strings.Repeat("7,", 10_000_000)),
		"cells":          []byte(strings.Repeat(strings.Repeat("7 ", 5000)+"\n", 5000)),
		"sparse":         []byte(strings.Repeat("M1,", 9000) + "\n" + strings.Repeat("1,2\n", 9000)),
		"unpacked":       bomb,
	} {
		var err error
		allocated := allocatedBy(func() { _, err = Read(name, data, Options{}) })
		if err == nil || !strings.Contains(err.Error(), "too large") || allocated > 48<<20 {
			t.Errorf("%s: %v, after allocating %d MB", name, err, allocated>>20)
		}
	}
}

func TestLargeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.csv")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	var err error
	if allocated := allocatedBy(func() { _, err = ReadFile(path, Options{}) }); err == nil || !strings.Contains(err.Error(), "64 MB") || allocated > 1<<20 {
		t.Errorf("got %v, after allocating %d bytes", err, allocated)
	}
}

func generated(format string, jobs, machines int) []byte {
	var text []byte
	header := map[string]string{"wide": "job", "long": "job,machine,time", "pairs": fmt.Sprint(jobs, machines), "json": `{"layout":"jobs","times":[`}[format]
	text = append(text, header...)
	for machine := 0; format == "wide" && machine < machines; machine++ {
		text = fmt.Appendf(text, ",M%d", machine+1)
	}
	for job := range jobs {
		text = append(text, map[string]string{"wide": fmt.Sprint("\nJ", job), "pairs": "\n", "json": "\n["}[format]...)
		for machine := range machines {
			switch time := 1 + (job*31+machine*17)%99; format {
			case "long":
				text = fmt.Appendf(text, "\nJ%d,M%d,%d", job, machine, time)
			case "pairs":
				text = fmt.Appendf(text, " %d %d", machine, time)
			case "wide":
				text = fmt.Appendf(text, ",%d", time)
			default:
				text = fmt.Appendf(text, "%d,", time)
			}
		}
		if format == "json" {
			text = append(text[:len(text)-1], "],"...)
		}
	}
	if format == "json" {
		text = append(text[:len(text)-1], "]}"...)
	}
	return text
}

func TestLargeShopsAreRead(t *testing.T) {
	for _, format := range []string{"wide", "long", "pairs", "json"} {
		for _, size := range [][2]int{{10_000, 12}, {12, 10_000}} {
			in := readOne(t, string(generated(format, size[0], size[1])), Detect).Instance
			if in.Jobs() != size[0] || in.Machines() != size[1] || in.Time(11, 11) != 1+(11*31+11*17)%99 {
				t.Errorf("%s %v was read as %d × %d", format, size, in.Jobs(), in.Machines())
			}
		}
	}
}

// BenchmarkRead shows whether reading is linear: the MB/s should not fall with size.
func BenchmarkRead(b *testing.B) {
	for _, format := range []string{"wide", "long", "pairs", "json"} {
		for _, jobs := range []int{1000, 10_000} {
			b.Run(fmt.Sprintf("%s/%dx100", format, jobs), func(b *testing.B) {
				data := generated(format, jobs, 100)
				b.SetBytes(int64(len(data)))
				for b.Loop() {
					if _, err := Read(format, data, Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
