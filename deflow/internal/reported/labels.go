package reported

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/deflow/deflow/deflow/internal/formats"
)

// A role is what a column, or a row of a table with a row for each algorithm, is for.
type role string

const (
	noRole          role = "" // so it may hold values
	instanceRole    role = "instance"
	groupRole       role = "group" // names the instances if nothing else does, or tells namesakes apart
	indexRole       role = "index" // a count of the rows, which in a wide table may name the instances
	algorithmRole   role = "algorithm"
	runRole         role = "run"
	seedRole        role = "seed"
	jobsRole        role = "jobs"
	machinesRole    role = "machines"
	bestKnownRole   role = "best known"
	lowerBoundRole  role = "lower bound"
	generationsRole role = "generations"
	evaluationsRole role = "evaluations"
	secondsRole     role = "seconds"
	goalRole        role = "goal"
	measureRole     role = "measure"
	statisticRole   role = "statistic" // says of each row whether it has the mean, the best, the spread or the like
	asideRole       role = "aside"
)

// pattern compiles on first use, since every cell of a notebook starts the program anew.
func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

func whole(text string) func() *regexp.Regexp { return pattern(`^(?:` + text + `)$`) }

// rolePatterns match a whole label, as its words in lower case.
var rolePatterns = []struct {
	role    role
	pattern func() *regexp.Regexp
}{
	{instanceRole, whole(`(problem |test )?(instances?|inst|problems?|prob|benchmarks?|data ?sets?|functions?|func|` +
		`case|shop|instancias?|instanz|problemas?|probleme)( ?(name|id|no))?`)},
	{groupRole, whole(`((problem|instance) )?(size|class|group|set)|n ?x? ?m|jobs x? ?machines|file( ?name)?|` +
		`dim|dimensions?`)},
	{indexRole, whole(`id|no|nr|index|unnamed 0`)},
	{algorithmRole, whole(`(algorithms?|algo?|methods?|solvers?|(meta)?heuristics?|optimi[sz]er|approach|model|` +
		`program|variant|config(uration)?|setting|algoritmo|algorithmus|algorithme|metodo|methode|verfahren)` +
		`( ?(name|id))?`)},
	{runRole, whole(`(run|rep|replica(te|tion)?|repetition|repeat|trial|fold|execucao|ejecucion|lauf)` +
		`( ?(id|no|number|index))?`)},
	{seedRole, whole(`(random )?seed`)},
	{jobsRole, whole(`n|(n |num |no of |number of )?jobs( n)?|auftrage|tarefas|trabajos|taches`)},
	{machinesRole, whole(`m|([mn] |num |no of |number of )?machines( m)?|maschinen|maquinas`)},
	{bestKnownRole, whole(`best ?known.*|known best|bk[sv]?|(best |taillard s? ?)?(ub|upper bounds?)|opt|optimum|` +
		`optimal( (value|solution|makespan))?|reference|c ?max (opt|ub)|(opt|optimal) c ?max|` +
		`op?timo|obere schranke|limite superior|borne superieure|` +
		`(melhor|mejor|meilleure?) (conhecid|conocid|connu).?`)},
	{lowerBoundRole, whole(`(best )?(lb|lower bounds?)|untere schranke|limite inferior|borne inferieure`)},
	{generationsRole, whole(`generations|iterations`)},
	{evaluationsRole, whole(`(function |n |num )?(evaluations|evals)|nfes?|fes`)},
	{secondsRole, whole(`seconds`)},
	{goalRole, whole(`goal|direction|sense`)},
	{measureRole, whole(`measure`)},
	{asideRole, whole(`runs|count|status|sequence|permutation|source|date|` +
		`notes?|comments?|found at|bound gap|makespan text|value text|queues|hit rate|p|` +
		`(n |num |no of |number of )?(features|attributes|classes|samples)`)},
}

// margin is what pandas calls a pivot table's row and column of averages.
const margin = "All"

// starredOptimum is C* or Cmax*, also as LaTeX sets them.
var starredOptimum = whole(`(?i)c[ _]?(max ?\^?\*|\^?\*([ _]?max)?)`)

func roleOf(label string) role {
	switch phrase := strings.Join(wordsOf(label), " "); {
	case label == "#":
		return indexRole
	case label == margin:
		return asideRole
	case starredOptimum().MatchString(label):
		return bestKnownRole
	default:
		for _, p := range rolePatterns {
			if p.pattern().MatchString(phrase) {
				return p.role
			}
		}
	}
	return noRole
}

func isWordPart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func wordsOf(label string) []string {
	return strings.FieldsFunc(formats.Fold(label), func(r rune) bool { return !isWordPart(r) })
}

func sameName(a, b string) bool { return formats.Fold(a) == formats.Fold(b) }

// A trait is something that a word of a heading says of the numbers under it.
type trait int

const (
	isValue trait = 1 << iota
	isMakespan
	isFlowTime
	isTardiness
	isLateJobs
	isWeighted
	isPercent
	isMean
	isMedian
	isBest
	isTime
	isStatistic // of no use as a result, such as a standard deviation
	isDerived   // from other results, such as their difference
	isLarger
	mayBeLarger
	inMinutes // 1:30 is then 90 seconds
	isFiller

	isOtherObjective = isFlowTime | isTardiness | isLateJobs
)

var traitOfWord = sync.OnceValue(func() map[string]trait {
	traits := map[string]trait{}
	for t, list := range map[trait]string{
		isValue:               "value values result results objective obj cost solution valor wert resultado ergebnis",
		isValue | isMakespan:  "makespan makespans cmax",
		isValue | mayBeLarger: "fitness score",
		isValue | isLarger:    "profit accuracy acc recall reward throughput hypervolume hv auc revenue utility",
		isPercent:             "% arpd rpd aprd prd are arpi rpi rdi gap deviation percent pct",
		isPercent | isBest:    "bre brpd",
		isMean:                "mean avg ave aver average averages media promedio moyenne mittelwert durchschnitt ø",
		isMedian:              "median mediana mediane",
		isBest:                "best min minimum melhor mejor meilleur bester bestwert",
		isTime: "time times runtime cpu seconds sec secs ms elapsed duration tempo tiempo temps duree zeit " +
			"laufzeit rechenzeit dauer",
		isDerived: "diff difference differenz diferenca diferencia δ saving gain reduction ratio speedup",
		isStatistic: "total sum overall sd std stdev stddev variance var worst max maximum " +
			"wre rank ranks wins improvement geomean stabw stdabw standardabweichung gesamtergebnis rang " +
			"pior peor pire schlechtester verbesserung melhoria mejora amelioration",
		inMinutes: "mmss",
		isFiller:  "algorithms methods of final found",

		isValue | isFlowTime:               "flowtime tft tct",
		isValue | isFlowTime | isWeighted:  "weightedflowtime twft twct",
		isValue | isTardiness:              "tardiness",
		isValue | isTardiness | isWeighted: "weightedtardiness twt",
		isValue | isLateJobs:               "latejobs",
	} {
		for word := range strings.FieldsSeq(list) {
			traits[word] = t
		}
	}
	return traits
})

// A heading is a label taken apart, as "GA best" into an algorithm's name and what the numbers are.
type heading struct {
	name   string
	traits trait
}

func (h heading) has(t trait) bool { return h.traits&t != 0 }

var (
	// respellings make one word of several, or say what a sign stands for.
	respellings = []struct {
		pattern func() *regexp.Regexp
		with    string
	}{
		{pattern(`(?i)\bc[ _]max\b`), "cmax"},
		{pattern(`(?i)(?:total[ _-])?(?:(weighted)[ _-])?(?:flow[ _-]?time|completion[ _-]time)`), "${1}flowtime"},
		{pattern(`(?i)(?:total[ _-])?(?:(weighted)[ _-])?tardiness`), "${1}tardiness"},
		{pattern(`(?i)(?:number[ _]of[ _])?(?:late|tardy)[ _-]jobs`), "latejobs"},
		{pattern(`(?i)\bp[ _-]?value|\bw/[tdl]/[tdl]\b|\bst(d|andard)?\.?[ _]?dev\w*|\bs\.d\.`), "std"},
		{pattern(`(?i)\bstandard[ _]error|\bse mean|desvio[ _-]padr[aã]o|[eé]cart[ _-]type|σ$`), "std"},
		{pattern(`(?i)(^|[^:\w])m(m|in)?:s(s|ec)?\b`), "${1}mmss"},
		{pattern(`(?i)(\bt ?)?[(\[](s|ms|sec)\.?[)\]]`), " time"},
		{pattern(`(?i)[(\[](min|minutes|h|hours)[)\]]|±.*`), ""},
	}
	wordOrPercent = pattern(`[\pL\pN]+|%`)
	minMax        = pattern(`(?i)\b(min|max)-(min|max)\b`) // the names of some algorithms
	emptyBrackets = pattern(`[(\[][ ,.]*[)\]]`)
)

func headingOf(label string) (h heading) {
	if minMax().MatchString(label) {
		return heading{name: label}
	}
	text := label
	for _, r := range respellings {
		text = r.pattern().ReplaceAllString(text, r.with)
	}
	text = wordOrPercent().ReplaceAllStringFunc(text, func(word string) string {
		t := traitOfWord()[formats.Fold(word)]
		if t == 0 {
			return word
		}
		h.traits |= t
		return ""
	})
	h.name = strings.Trim(strings.Join(strings.Fields(emptyBrackets().ReplaceAllString(text, "")), " "), " _.:/-")
	if h.has(isMakespan | isOtherObjective) {
		h.traits &^= isTime // as in "makespan (s)"
	}
	return h
}

var sizeName = whole(`(?i)(?:tai?|vrf|vfr)?[ _]?(\d{1,6}) ?[x×*,/_] ?(\d{1,6})`)

// qualifier is what is left of "No. of best" or "Friedman rank" without the statistic.
var qualifier = whole(`(?i)|#|no|num|number|friedman|geo|geometric`)

// isSummary holds for a label such as "Average", "Avg. 20x5" or "CPU time" in the place of an instance's name.
func isSummary(label string) bool {
	h := headingOf(label)
	rest := strings.Trim(h.name, "()[] ")
	ofSeveral := sizeName().MatchString(rest) || sameName(rest, "all") || sameName(rest, "all instances")
	isStatisticAlone := h.traits&^isFiller != 0 && qualifier().MatchString(rest)
	isSheetStatistic := formats.NamesStatistic(label) && rest != "DE" // which a sheet's reader takes for "of"
	return isStatisticAlone || label == margin || h.has(isMean) && ofSeveral || isSheetStatistic
}

// tally labels a count of the results, such as "Best count", "No. of ties" or "+/=/-".
var tally = whole(`(?i)(# ?|(no|num|number)\.? (of )?)?((best|wins?|ties?|draws?|losses|/loss|hits|better|worse|` +
	`equal|similar|optimal?|solved|runs|instances)[ _/]*)+(count|found)?|` +
	`[+=≈]|\(?[-−–+=≈~]( ?/ ?[-−–+=≈~]){1,2}\)?|w/l`)
