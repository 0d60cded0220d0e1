package released

import (
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// apiFile is a Go program that uses each exported name of a release in every way that its type allows. A change is
// compatible if the program still compiles. apidiff cannot serve here: it takes a type that has become an alias of
// an internal one for a break.
const apiFile = "api.go.txt"

func TestExportedNamesStillCompile(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		_, packages := loadPublicPackages(t)
		for _, fault := range compileErrors(t, readFile(t, filepath.Join(release, apiFile)), packages) {
			t.Error(fault)
		}
	})
}

func recordAPI(t *testing.T, release string) {
	public, packages := loadPublicPackages(t)
	program := usesOf(public)
	if faults := compileErrors(t, program, packages); len(faults) > 0 {
		t.Fatalf("the record of the API does not compile:\n%s", strings.Join(faults, "\n"))
	}
	writeFile(t, filepath.Join(release, apiFile), program)
}

// loadPublicPackages returns the packages that a user can import, and an importer of them and all that they use.
func loadPublicPackages(t *testing.T) ([]*types.Package, types.Importer) {
	listed, err := goTool("list", "-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "./deflow/...")
	check(t, err)
	paths := slices.DeleteFunc(strings.Fields(listed), isInternal)
	listed, err = goTool(append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...)
	check(t, err)
	exportFiles := map[string]string{}
	for line := range strings.Lines(listed) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exportFiles[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportFiles[path])
	})
	public := make([]*types.Package, len(paths))
	for i, path := range paths {
		public[i], err = packages.Import(path)
		check(t, err)
	}
	return public, packages
}

func isInternal(path string) bool { return strings.Contains(path, "/internal/") }

// compile type-checks one file as the package of this path. Each error quotes its line.
func compile(t *testing.T, path, source string, packages types.Importer) (*types.Package, []string) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, 0)
	check(t, err)
	lines := strings.Split(source, "\n")
	var faults []string
	config := types.Config{Importer: packages, Error: func(err error) {
		fault, _ := errors.AsType[types.Error](err)
		faults = append(faults, fmt.Sprintf("%s\n\t%s", lines[positions.Position(fault.Pos).Line-1], fault.Msg))
	}}
	checked, _ := config.Check(path, positions, []*ast.File{file}, nil) // faults holds every error
	return checked, faults
}

func compileErrors(t *testing.T, program string, packages types.Importer) []string {
	_, faults := compile(t, "api", program, packages)
	return faults
}

// A toyModule maps each package's path to its source, and is their importer.
type toyModule map[string]*types.Package

func (m toyModule) Import(path string) (*types.Package, error) { return m[path], nil }

const toySource = `package toy
import "toy/internal/inner"
var _ inner.Limit
type Limit struct{ Runs int }
type Shop struct{ Name string; Limit Limit }
func (Shop) Jobs() int { return 0 }
func (*Shop) Rename(name string) {}
type Layout string
const Wide Layout = "wide"
const None = "none"
func (Layout) apply() {}
type Option interface{ apply() }
type Settings interface{ Count() int }
type Budget = Limit
var ErrLost error
func Load(path string, limit Limit) *Shop { return nil }
func First[T int | float64](values []T) T { return values[0] }
`

func toyWith(t *testing.T, from, to string) toyModule {
	if !strings.Contains(toySource, from) {
		t.Fatalf("the toy package has no %q", from)
	}
	toy := toyModule{}
	for _, file := range [][2]string{
		{"toy/internal/inner", "package inner\ntype Limit struct{ Runs int }\ntype Empty struct{}"},
		{"toy", strings.Replace(toySource, from, to, 1)},
	} {
		checked, faults := compile(t, file[0], file[1], toy)
		if len(faults) > 0 {
			t.Fatal(faults)
		}
		toy[file[0]] = checked
	}
	return toy
}

func TestTheAPICheckTellsBreaksFromCompatibleChanges(t *testing.T) {
	const limit = "type Limit struct{ Runs int }"
	changes := []struct {
		name, from, to string
		breaks         bool
	}{
		{"a new field", "Name string;", "Name string; Due int;", false},
		{"a new method", limit, limit + "\nfunc (Limit) Check() {}", false},
		{"a renamed argument", "path string", "file string", false},
		{"a wider constraint", "int | float64", "int | float64 | int8", false},
		{"a type that becomes an alias", limit, "type Limit = inner.Limit", false},
		{"a type defined from an internal one", limit, "type Limit inner.Limit", false},
		{"an alias that lacks a field", limit, "type Limit = inner.Empty", true},
		{"a removed function", "func Load", "func load", true},
		{"a removed method", "Jobs()", "jobs()", true},
		{"a pointer receiver", "(Shop) Jobs", "(*Shop) Jobs", true},
		{"a changed argument", "name string", "name []byte", true},
		{"a further argument", "limit Limit)", "limit Limit, more ...int)", true},
		{"a dropped field", "Name string;", "", true},
		{"a changed field", "Runs int", "Runs int64", true},
		{"a field that is only promoted", limit, "type Limit struct{ inner.Limit }", true},
		{"a struct that can no longer be compared", "Runs int", "Runs int; due []int", true},
		{"a changed constant", `"wide"`, `"broad"`, true},
		{"a constant that loses its type", "Wide Layout", "Wide", true},
		{"a constant that gains a type", "None =", "None string =", true},
		{"a changed variable", "ErrLost error", "ErrLost string", true},
		{"an interface that asks for more", "Count() int", "Count() int; Check()", true},
		{"an option that no longer is one", "func (Layout) apply() {}", "", true},
		{"an alias that becomes a type of its own", "Budget = Limit", "Budget Limit", true},
		{"a narrower constraint", "int | float64", "int", true},
	}
	releases := map[string]toyModule{
		"plain":   toyWith(t, "", ""),
		"aliased": toyWith(t, limit, "type Limit = inner.Limit"),
	}
	for kind, release := range releases {
		program := usesOf([]*types.Package{release["toy"]})
		for _, change := range changes {
			faults := compileErrors(t, program, toyWith(t, change.from, change.to))
			if (len(faults) > 0) != change.breaks {
				t.Errorf("%s, in a release with %s types: got the errors %q", change.name, kind, faults)
			}
		}
	}
}
