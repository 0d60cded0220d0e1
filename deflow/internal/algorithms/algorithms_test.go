package algorithms

import (
	"reflect"
	"testing"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

// A field that no parameter sets could not be saved in a study file, nor sent to a cluster.
func TestEveryFieldOfABuiltInHasAParameter(t *testing.T) {
	for _, algorithm := range builtIns() {
		description := algorithm.Describe()
		names, err := ParamNames(description.Name)
		if err != nil || len(names) != reflect.TypeOf(algorithm).NumField() {
			t.Errorf("%T has the parameters %q, %v", algorithm, names, err)
		}
		if _, err := Rebuild(description); err != nil {
			t.Error(err)
		}
	}
}

func TestParametersAreReadFromText(t *testing.T) {
	got, err := New("DE", map[string]string{"strategy": "best/2/exp", "f": " 0.5", "np": "9", "seed_neh": "true"})
	if want := (de.Classic{Strategy: 4, F: 0.5, Cr: 0.1, Np: 9, SeedNEH: true}); got != want || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	for want, c := range map[string][3]string{
		`ig's destroy: "2.5" is not a whole number`:    {"ig", "destroy", "2.5"},
		`"hot" is not a number such as 0.5`:            {"ig", "temperature", "hot"},
		`"yes" is neither true nor false`:              {"jade", "seed_neh", "yes"},
		`hybrid has no parameter "f": choose from np,`: {"hybrid", "f", "1"},
		`neh has no parameters: leave out "np"`:        {"neh", "np", "1"},
	} {
		_, err := New(c[0], map[string]string{c[1]: c[2]})
		testenv.WantError(t, err, want)
	}
}
