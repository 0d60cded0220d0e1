package released

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/flowshop"
)

func TestAlgorithmsKeepTheirNamesParametersAndDefaults(t *testing.T) {
	checkFacts(t, settingsFile, same)
}

func TestStudyFilesReadAsTheyDid(t *testing.T) { checkFacts(t, studyFilesFile, same) }

// spelledSettings name each algorithm, once with its defaults and once with every parameter given.
var spelledSettings = []string{
	"de", "jde", "jade", "lshade", "neh", "johnson", "ig", "beam", "hybrid", "exact", "LSHADE",
	"de strategy=2 f=0.7 cr=0.3 np=12 decode=rank exp=block seed_neh=true",
	"de strategy=1 decode=sort exp=geometric seed_neh=false",
	"jde np=12 decode=rank seed_neh=true",
	"jade np=12 decode=rank seed_neh=true",
	"lshade np=12 decode=rank seed_neh=true",
	"ig destroy=3 temperature=0.4",
	"hybrid np=5 workers=2",
	"de strategy=best/1/exp", "de strategy=rand/1/exp", "de strategy=rand-to-best/1/exp", "de strategy=best/2/exp",
	"de strategy=rand/2/exp", "de strategy=best/1/bin", "de strategy=DE/rand/1/bin", "de strategy=rand-to-best/1/bin",
	"de strategy=best/2/bin", "de strategy=rand/2/bin",
}

// solveFlags show what the flags of `deflow solve` mean, and the defaults that its help gives only in words.
var solveFlags = []string{
	"ta001 --generations 1",
	"ta001 --np 8",
	"ta001 --strategy 2 --f 0.7 --cr 0.3 --np 12 --decode rank --exp block --seed-neh --evaluations 50",
	"ta001 --algorithm ig --param destroy=3,temperature=0.4 --stagnation 1 --time 1m --runs 2 --seed 9",
	"ta001 --algorithm neh --seed 123456789012345",
	"ta001 --algorithm neh --runs 4 --shard 2/3 --seed 18446744073709551615",
	"ta001 --time 1m --generations 1 --workers 2",
	"inputs/decimal.csv --f 0.5 --target 99.5",
	"inputs/plain.csv --algorithm neh --order F,E,D,C,B,A",
	"inputs/matrix.txt --algorithm neh --layout machines",
	"inputs/matrix.txt --algorithm neh --layout jobs",
}

func settingFacts(t *testing.T, _ string) facts {
	found := facts{}
	for _, spelled := range spelledSettings {
		words := strings.Fields(spelled)
		params := map[string]string{}
		for _, word := range words[1:] {
			name, value, _ := strings.Cut(word, "=")
			params[name] = value
		}
		algorithm, err := deflow.NewAlgorithm(words[0], params)
		check(t, err)
		found["NewAlgorithm "+spelled] = describeSetting(algorithm)
	}
	for _, flags := range solveFlags {
		line := "deflow solve " + flags
		runs := dataframe.ReadCSV(strings.NewReader(runCommand(t, line+" --format csv")), dataframe.DetectTypes(false))
		// A run's seed derives from the setting with all its parameters.
		chosen := runs.Select([]string{"jobs", "algorithm", "stop", "seed"})
		check(t, chosen.Err)
		found[line] = fmt.Sprint(chosen.Records()[1:])
	}
	return found
}

// describeSetting leaves out the revision, which may rise.
func describeSetting(algorithm deflow.Algorithm) string {
	if hybrid, ok := algorithm.(deflow.Hybrid); ok && hybrid.Workers > 1 {
		return fmt.Sprintf("%v on %d workers", hybrid.Describe(), hybrid.Workers)
	}
	return algorithm.Describe().String()
}

func describeShop(shop *flowshop.Instance) string {
	var names []string
	times := sha256.New()
	for job := range shop.Jobs() {
		names = append(names, shop.JobName(job))
		for machine := range shop.Machines() {
			fmt.Fprintln(times, shop.Time(job, machine))
		}
	}
	for machine := range shop.Machines() {
		names = append(names, shop.MachineName(machine))
	}
	return fmt.Sprintf("%s: %d×%d, hash %s, times %.8x, %d decimals, clock %t, names %s", shop.Name(), shop.Jobs(),
		shop.Machines(), shop.Hash(), times.Sum(nil), shop.Unit().Decimals, shop.Unit().Clock, strings.Join(names, "|"))
}

// studyFileFacts reads the files that a release saved, and those that were written by hand.
func studyFileFacts(t *testing.T, release string) facts {
	found := facts{}
	for _, folder := range []string{release, "inputs"} {
		for _, path := range deflow.Must(filepath.Glob(filepath.Join(folder, "*.toml"))) {
			study, err := deflow.LoadStudy(path)
			check(t, err)
			file, stop := filepath.ToSlash(path), study.Stop
			var settings deflow.List
			if study.Settings != nil {
				settings = deflow.Must(study.Settings.Algorithms())
			}
			found[file] = fmt.Sprintf("%d instances, %d settings, %d runs, seed %d",
				len(study.Instances), len(settings), study.Runs, study.Seed)
			found[file+" stop"] = fmt.Sprintf(
				"generations %d, evaluations %d, time %v, time_per_operation %v, target %d, stagnation %d",
				stop.Generations, stop.Evaluations, stop.Time, stop.TimePerOperation, stop.Target, stop.Stagnation)
			for i, shop := range study.Instances {
				found[fmt.Sprintf("%s instance %d", file, i+1)] = describeShop(shop.Instance)
			}
			for i, setting := range settings {
				found[fmt.Sprintf("%s setting %02d", file, i+1)] = describeSetting(setting)
			}
		}
	}
	return found
}
