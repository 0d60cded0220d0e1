package sourcehash

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const cell = `package main

const steps = 10

var heat, unused = 0.5, 1
var other = 3

type mover struct{}

func (mover) move() int { return helper() }

func helper() int { return steps }

var mine = deflow.Custom("mine", 1, func(t *deflow.Tracker) { // HERE
	for i := range (mover{}).move() {
		t.Note("heat", heat*float64(i))
	}
})

func main() {
	heat = 0.7
	show(mine, 20)
}
`

// hashOf hashes the function on the line that is marked HERE.
func hashOf(t *testing.T, code string, built time.Time, siblings ...string) Hash {
	t.Helper()
	dir := t.TempDir()
	for i, text := range append([]string{code}, siblings...) {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".go")), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	before, _, _ := strings.Cut(code, "HERE")
	return at(filepath.Join(dir, "0.go"), 1+strings.Count(before, "\n"), built)
}

var later = time.Now().Add(time.Hour)

func TestOnlyEditsThatCanChangeARunChangeTheHash(t *testing.T) {
	original := hashOf(t, cell, later)
	if original.Text == "" || original.Captured != "" {
		t.Fatalf("got %+v", original)
	}
	for edit, matters := range map[[2]string]bool{
		{"heat*float64", "heat+float64"}:        true,
		{"steps = 10", "steps = 11"}:            true,
		{"0.5, 1", "0.6, 1"}:                    true,
		{"return helper()", "return -helper()"}: true,
		{"heat = 0.7", "heat = 0.8"}:            true,
		{"show(mine, 20)", "show(mine, 30)"}:    false,
		{"other = 3", "other = 4"}:              false,
		{"// HERE", "// HERE, a note\n\n"}:      false,
		{"(i))", "(i),\n)"}:                     false,
		{"package main", "package main\n\n\n"}:  false,
	} {
		edited := hashOf(t, strings.Replace(cell, edit[0], edit[1], 1), later)
		if edited.Text == "" || (edited != original) != matters {
			t.Errorf("%q gave %+v after %+v", edit, edited, original)
		}
	}
}

func TestHelpersInOtherFilesCountAndDraftsDoNot(t *testing.T) {
	const helper = "func helper() int { return steps }"
	original, moved := hashOf(t, cell, later), strings.Replace(cell, helper, "", 1)
	if got := hashOf(t, moved, later, "package main\n"+helper); got != original {
		t.Errorf("a moved helper gave %+v, want %+v", got, original)
	}
	const edited = "package main\nfunc helper() int { return 1 }"
	if hashOf(t, moved, later, edited) == original || hashOf(t, cell, later, edited) != original {
		t.Error("an edit was missed, or a draft was taken for one")
	}
}

func TestACapturedVariableIsNamedAndItsSurroundingsCount(t *testing.T) {
	const code = "package main\nfunc main() {\nk := 3\nrun(func(t *Tracker) { // HERE\nt.Count(k)\n})\n}"
	three, four := hashOf(t, code, later), hashOf(t, strings.Replace(code, "3", "4", 1), later)
	if three.Captured != "k" || three.Text == four.Text {
		t.Errorf("got %+v and %+v", three, four)
	}
}

func TestASourceThatIsNewerThanTheProgramIsNotTrusted(t *testing.T) {
	if got := hashOf(t, cell, time.Now().Add(-time.Hour)); got != (Hash{}) {
		t.Errorf("got %+v", got)
	}
}
