package display

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"runtime"
	"strings"
	"sync"
)

var hinted sync.Once

// HintAtVariable tells a notebook's user how to get rid of a top-level variable, if the caller is computing its
// value. Every later cell would compute it again, and so fail or stall in the same way.
func HintAtVariable() {
	if !InNotebook() {
		return
	}
	const deepest = 256 // far more calls than lie between a cell and deflow
	callers := make([]uintptr, deepest)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		// The compiler gives variables their values in main.init. A "func init" is main.init.0.
		if frame.Function == "main.init" {
			hinted.Do(func() { fmt.Fprint(os.Stderr, variableHint(frame.File, frame.Line)) })
			return
		}
	}
}

func variableHint(path string, line int) string {
	subject, command := "a var", "%reset"
	if names := variablesAt(path, line); len(names) > 0 {
		subject, command = "var "+strings.Join(names, ", "), "%rm "+strings.Join(names, " ")
	}
	// GoNB puts the cell and its line in front of the path.
	return fmt.Sprintf("Hint: this happened in %s, at %s:%d\n"+
		"Every cell computes every var again. To stop that, run a cell with: %s\n"+
		"Then put the call in a func, and call that below %%%%.\n", subject, path, line, command)
}

// variablesAt returns the names that the top-level declaration around a line gives values to.
func variablesAt(path string, line int) (names []string) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	ast.Inspect(file, func(node ast.Node) bool {
		if node == nil || line < positions.Position(node.Pos()).Line || line > positions.Position(node.End()).Line {
			return false
		}
		spec, found := node.(*ast.ValueSpec)
		if !found {
			return true
		}
		for _, name := range spec.Names {
			if name.Name != "_" {
				names = append(names, name.Name)
			}
		}
		return false
	})
	return names
}
