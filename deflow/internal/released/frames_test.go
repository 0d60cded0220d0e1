package released

import (
	"fmt"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/taguchi"
)

func TestFramesKeepTheirColumns(t *testing.T) { checkFacts(t, framesFile, sameColumns) }

func TestThePapersFramesKeepTheirColumnsOnHellersInstances(t *testing.T) {
	if sharedInstances() == "" {
		t.Skip("../shared/instances is not there")
	}
	checkFacts(t, hellerFile, sameColumns)
}

// frames are named by the function, method or field that gives them, and then by the case after a comma.
type frames map[string]dataframe.DataFrame

func frameFacts(t *testing.T, release string) facts {
	all := frames{}
	all.addShops()
	all.addResults(t, release)
	all.addComparisons(t)
	all.addTaguchi(t)
	all.addPaper(t)
	if *record != "" {
		all.checkComplete(t)
	}
	return all.columns(t)
}

func hellerFacts(t *testing.T, _ string) facts {
	t.Setenv("DEFLOW_DATA", sharedInstances())
	defer t.Setenv("DEFLOW_DATA", "")
	all := frames{}
	all.addPaper(t)
	return all.columns(t)
}

func (f frames) columns(t *testing.T) facts {
	found := facts{}
	for name, df := range f {
		if df.Err != nil {
			t.Errorf("%s: %v", name, df.Err)
		}
		var columns []string
		for i, kind := range df.Types() {
			columns = append(columns, df.Names()[i]+" "+string(kind))
		}
		if len(columns) > 0 {
			found[name] = strings.Join(columns, columnSeparator)
		}
	}
	return found
}

// checkComplete keeps a release from being recorded while one of its frames has no entry.
func (f frames) checkComplete(t *testing.T) {
	covered := map[string]bool{}
	for entry := range f {
		name, _, _ := strings.Cut(entry, ",")
		covered[name] = true
	}
	require := func(name string, gives types.Type) {
		if signature, ok := gives.(*types.Signature); ok && signature.Results().Len() > 0 {
			gives = signature.Results().At(0).Type()
		}
		kind := gives.String()
		isFrame := kind == "github.com/go-gota/gota/dataframe.DataFrame" || kind == module+"/deflow.Finding"
		if isFrame && !covered[name] {
			t.Errorf("%s gives a frame: add it to frames_test.go", name)
		}
	}
	public, _ := loadPublicPackages(t)
	for _, object := range exportedObjects(public) {
		if _, isType := object.(*types.TypeName); !isType {
			require(object.Name(), object.Type())
			continue
		}
		var members []types.Object
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			members = append(members, method.Obj())
		}
		if fields, ok := object.Type().Underlying().(*types.Struct); ok {
			for field := range fields.Fields() {
				members = append(members, field)
			}
		}
		for _, member := range members {
			if member.Exported() {
				require(object.Name()+"."+member.Name(), member.Type())
			}
		}
	}
}

func (f frames) addShops() {
	for _, unit := range []string{"plain", "decimal", "clock"} {
		path := "inputs/" + unit + ".csv"
		shop := deflow.Must(deflow.Load(path))
		listed, swapped := deflow.Must(shop.Schedule()), deflow.Must(shop.ScheduleByNumber(2, 1, 3, 4, 5, 6))
		f["ListInstances, "+unit] = deflow.ListInstances(path)
		f["Schedule.Frame, "+unit] = listed.Frame()
		f["Schedule.CriticalPath, "+unit] = listed.CriticalPath()
		f["Schedule.Utilisation, "+unit] = listed.Utilisation()
		f["Schedule.SavingOver, "+unit] = swapped.SavingOver(listed)
	}
	setting := deflow.DE{F: 0.5, Cr: 0.5, Np: 6}
	first := deflow.Must(deflow.FirstGeneration(deflow.Must(deflow.Load("inputs/plain.csv")), setting, 3))
	f["Generation.Population"] = first.Population.Table
	f["Generation.Trials"] = first.Trials[0].Table
	f["Generation.Selection"] = first.Selection.Table
	f["Finding.Table"] = first.Population.Table
}

// smallStudy has only classic DE, whose runs never change, since the type of some columns depends on the values.
func smallStudy(shops ...string) deflow.Study {
	return deflow.Study{
		Instances: deflow.Must(deflow.LoadAll(shops...)),
		Settings: deflow.Grid{
			Strategies: []deflow.Strategy{2, 7}, F: []float64{0.2, 0.9}, Cr: []float64{0.1, 0.9}, Np: []int{8},
		},
		Runs: 6, Stop: deflow.Stop{Generations: 10}, Store: deflow.NoStore,
	}
}

func (f frames) addResults(t *testing.T, release string) {
	stored := deflow.Must(deflow.ReadStore(filepath.Join(release, storeFile)))
	f["Results.Frame, of every algorithm"] = stored.Frame()
	f["Results.Summary, of every algorithm"] = stored.Summary()
	f["ReadRuns"] = deflow.Must(deflow.ReadRuns(filepath.Join(release, exportFile)))
	for _, shop := range []string{"ta001", "inputs/plain.csv", "inputs/decimal.csv", "inputs/clock.csv"} {
		results := deflow.Must(smallStudy(shop).Run(t.Context()))
		on := ", on " + shop
		f["Results.Frame"+on] = results.Frame()
		f["Results.Select"+on] = results.Select("gap", "makespan", "f")
		f["Results.Summary"+on] = results.Summary()
		f["Results.Summary, by setting"+on] = results.Summary("setting")
		f["Results.Summary, by f and cr"+on] = results.Summary("f", "cr")
		f["Results.Verify"+on] = deflow.Must(results.Verify(t.Context(), 2, 0))
		f["Results.QualityAt"+on] = results.QualityAt(deflow.Stop{Generations: 5})
		f["Results.Success"+on] = results.Success(deflow.Target{Gap: 10})
	}
	results := deflow.Must(smallStudy("ta001", "ta002").Run(t.Context()))
	for _, by := range []string{"instance", "class", "all"} {
		f["Results.Deviation, by "+by] = results.Deviation(by)
	}
	for _, effort := range []string{"generations", "evaluations", "seconds"} {
		f["Results.RunLengths, in "+effort] = results.RunLengths(deflow.Target{Gap: 10}, effort)
	}
	grouped := deflow.Explore(results.Frame()).Group("strategy", "cr")
	aggregated := grouped.Aggregate("makespan", "count", "sum", "mean", "sd", "min", "q1", "median", "q3", "max")
	f["Table.Frame, aggregated"] = aggregated.Frame()
	f["Table.Frame, pivoted"] = aggregated.Pivot("strategy", "cr", "mean").Frame()
}

func (f frames) addComparisons(t *testing.T) {
	for _, shops := range []string{"ta001", "ta001..ta002", "ta001..ta010"} {
		comparison := deflow.Compare(deflow.Must(smallStudy(shops).Run(t.Context())))
		f["Comparison.Frame, on "+shops] = comparison.Frame()
		f["Comparison.Pairs, on "+shops] = comparison.Pairs()
		f["Comparison.Overall, on "+shops] = comparison.Overall()
	}
	study := smallStudy("ta001")
	race := deflow.Must(deflow.Race(t.Context(), study, deflow.RaceOptions{}))
	f["Standings.Frame"] = race.Frame()
	f["Comparison.Frame, of picks"] = deflow.Must(deflow.ComparePicks(t.Context(), study,
		deflow.Pick{Name: "race", Setting: race.Best, Cost: race.Results},
		deflow.Pick{Name: "guess", Setting: deflow.DE{F: 0.5, Cr: 0.5}})).Frame()
	for _, shops := range []string{"ta001", "ta001..ta002"} {
		tuning := deflow.Must(deflow.Tune(t.Context(), smallStudy(shops)))
		f["Tuning.Verdict, on "+shops] = tuning.Verdict
		f["Design.Rows, of a tuning on "+shops] = tuning.Design.Rows
		f["Analysis.Rows, of a tuning on "+shops] = tuning.Analysis.Rows()
	}
}

func (f frames) addTaguchi(t *testing.T) {
	f["Arrays"] = taguchi.Arrays()
	f["Array, L18"] = taguchi.Array("L18")
	f["Design.Rows"] = deflow.Must(taguchi.Plan(taguchi.NewFactor("heat", 180, 200),
		taguchi.NewFactor("hours", 0.5, 0.75), taguchi.NewFactor("flour", "wheat", "rye"))).Rows
	data := dataframe.ReadCSV(strings.NewReader(readFile(t, "inputs/oven.csv")))
	options := taguchi.Options{Factors: []string{"heat", "hours", "flour"}, Response: "height", Goal: taguchi.Larger}
	analysis := deflow.Must(taguchi.Analyze(data, options))
	best := deflow.Must(analysis.Best(taguchi.SN))
	f["Diagnosis.Balance"] = analysis.Diagnosis().Balance
	f["Diagnosis.Pairs"] = analysis.Diagnosis().Pairs
	f["Analysis.Rows"] = analysis.Rows()
	f["Analysis.Levels"] = analysis.Levels()
	f["Analysis.Interaction"] = analysis.Interaction("heat", "flour")
	f["Analysis.Predict"] = analysis.Predict(best)
	f["Analysis.Confirm"] = analysis.Confirm(best, 9.1, 9.4)
	f["Analysis.ANOVA, pooled"] = deflow.Must(analysis.Pool("flour")).ANOVA(taguchi.SN)
	for _, measure := range []taguchi.Measure{"sn", "mean", "ls_sn", "ls_mean"} {
		f["Analysis.ResponseTable, "+string(measure)] = analysis.ResponseTable(measure)
		f["Analysis.ANOVA, "+string(measure)] = analysis.ANOVA(measure)
	}
}

func (f frames) addPaper(t *testing.T) {
	paper := deflow.Must(deflow.Paper())
	for _, study := range []*deflow.Study{&paper.Sweep, &paper.Taguchi} {
		study.Runs, study.Stop.Generations, study.Store = 2, 3, deflow.NoStore
	}
	f["PaperStudy.Design"] = paper.Design()
	f["PaperStudy.Tables"] = paper.Tables()
	for table := 4; table <= 7; table++ {
		f[fmt.Sprint("PaperStudy.Printed, table ", table)] = paper.Printed(table).Table
	}
	sweep := deflow.Must(paper.Sweep.Run(t.Context()))
	byRule, byMean := sweep.Pick(deflow.ByConvergence), sweep.Pick(deflow.ByMean)
	f["PaperStudy.Versus"] = paper.Versus("rule", byRule, "mean", byMean).Table
	reproduction := deflow.Must(paper.Reproduce(t.Context()))
	f["Reproduction.Rows"] = reproduction.Rows.Table
	f["Reproduction.Decodings"] = reproduction.Decodings.Table
	f["Reproduction.Crossovers"] = reproduction.Crossovers.Table
	f["Reproduction.Slips"] = reproduction.Slips.Table
	f["Reproduction.Bounds"] = reproduction.Bounds.Table
	f["Reproduction.Verdict"] = reproduction.Verdict.Table
}
