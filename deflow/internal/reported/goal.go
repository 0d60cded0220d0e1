package reported

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
)

// doubtGoal warns where the direction rests on a word, or where the table speaks against it.
func (t *table) doubtGoal(samples []runs.Sample, entries []entry, traits trait) {
	const (
		advice    = "give --goal smaller or --goal larger"
		suggested = "smaller values were taken to be better, but the word %q suggests scores: %s"
	)
	caption := t.caption()
	headings := strings.Join(wordsOf(t.labels(t.values)), " ")
	below := frame.Keep(samples, func(s runs.Sample) bool { return least(s) < s.BestKnown })
	above := frame.Keep(samples, func(s runs.Sample) bool { return least(s) > s.BestKnown })
	values := frame.Map(entries, entry.number)
	upTo := func(most float64) bool { return slices.Min(values) >= 0 && slices.Max(values) <= most }
	switch {
	case samples[0].Larger:
		t.doubt("by their heading, larger values were taken to be better: %s", advice)
	case traits&mayBeLarger != 0:
		t.doubt("smaller values were taken to be better, which their heading leaves open: %s", advice)
	case boldsTheLargest(entries):
		t.doubt("smaller values were taken to be better, but the largest are in bold: %s", advice)
	case samples[0].Measure == "" && upTo(1):
		t.doubt("smaller values were taken to be better, but all are from 0 to 1, as accuracies are: %s", advice)
	case samples[0].Measure == runs.Percentages && upTo(100) && median(values) > largestDeviation:
		t.doubt("smaller values were taken to be better, but most are from %d to 100, as accuracies and success "+
			"rates in percent are: %s", largestDeviation, advice)
	case len(below) > len(above) && 2*len(below) > len(samples):
		t.doubt("smaller values were taken to be better, but most are below the best known: %s", advice)
	case samples[0].Measure == runs.Percentages && scoreWords().MatchString(headings):
		t.doubt(suggested, scoreWords().FindString(headings), advice)
	case samples[0].Measure != "", len(above) > 0:
	case scoreWords().MatchString(caption):
		t.doubt(suggested, scoreWords().FindString(caption), advice)
	case costWords().MatchString(caption):
	case learningWords().MatchString(caption):
		t.doubt(suggested, learningWords().FindString(caption), advice)
	case upTo(100) && (median(values) > largestDeviation || slices.ContainsFunc(values, hasFraction)):
		t.doubt("smaller values were taken to be better, but nothing says so, and all are from 0 to 100, "+
			"as accuracies and scores are: %s", advice)
	}
}

func hasFraction(value float64) bool { return value != math.Trunc(value) }

// The words of a caption that tell which way is better. Those of machine learning go with scores more often than not.
var (
	scoreWords = pattern(`\b(acc|accurac\w+|acuracia|exactitud|genauigkeit|scores?|pontuacao|puntuacion|rewards?|` +
		`returns?|profits?|lucro|gewinn|yield|precision|recall|auc|bleu|psnr|ssim|ratings?|success|` +
		`utili[sz]ation|efficiency|speed ?up|saving|gain|reduction|(higher|larger) is better)\b`)
	costWords = pattern(`\b(makespans?|cmax|costs?|custo|kosten|errors?|erro|fehler|loss|r?mse|mae|distance|length|` +
		`(run)?times?|seconds|tempo|tiempo|zeit|(lower|smaller) is better)\b`)
	learningWords = pattern(`\b(data ?sets?|models?|classifiers?|env|environments?|games?|agents?)\b`)
)

// caption returns the words that may say what the values are: those of the file's and the sheet's name, the titles,
// and the headings of the values, instances and algorithms.
func (t *table) caption() string {
	texts := []string{filepath.Base(t.Source), t.Sheet}
	for _, r := range t.titles {
		if filled := r.filled(); len(filled) == 1 {
			texts = append(texts, filled[0].Text)
		}
	}
	for _, c := range slices.Concat(t.values, t.with(instanceRole, algorithmRole), t.columns[:1]) {
		texts = append(texts, c.label)
	}
	return strings.Join(wordsOf(strings.Join(texts, " ")), " ")
}

func boldsTheLargest(entries []entry) bool {
	votes := 0
	for _, rivals := range byInstance(entries) {
		values := frame.Map(rivals, entry.number)
		for _, e := range frame.Keep(rivals, func(e entry) bool { return e.bold }) {
			if e.value == slices.Max(values) {
				votes++
			}
			if e.value == slices.Min(values) {
				votes--
			}
		}
	}
	return votes > 0
}
