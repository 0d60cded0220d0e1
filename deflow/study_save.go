package deflow

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// Save writes the study as a short TOML file, which [LoadStudy] and `deflow study FILE` repeat.
// It leaves out Workers and Store, which belong to a machine. A [Custom] algorithm cannot be saved.
func (s Study) Save(path string) error {
	text, err := s.toml(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { _, err := io.WriteString(w, text); return err })
}

func (s Study) toml(path string) (string, error) {
	if s.shard != nil {
		return "", errors.New("a shard cannot be saved: save the whole study, and run it with --shard")
	}
	if err := s.Check(); err != nil {
		return "", err
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return "", err
	}
	settings, err := s.settingTables()
	if err != nil {
		return "", err
	}
	seed := strconv.FormatUint(s.Seed, 10)
	if s.Seed > math.MaxInt64 { // TOML's integers end there
		seed = tomlString(seed)
	}
	lines := []string{
		"# A deflow study. Run it with: deflow study FILE",
		fmt.Sprint("format = ", studyFormat),
		"instances = " + tomlLines(frame.Map(s.Instances, func(shop *Shop) string { return shop.toml(dir) })),
		fmt.Sprint("runs = ", max(s.Runs, 1)),
		"seed = " + seed,
	}
	if stop := stopEntries(s.Stop); len(stop) > 0 {
		lines = append(lines, "stop = "+tomlInline(stop))
	}
	return strings.Join(append(lines, settings...), "\n") + "\n", nil
}

func stopEntries(stop Stop) []string {
	var entries []string
	for _, entry := range [][2]string{
		{"generations", fmt.Sprint(stop.Generations)}, {"evaluations", fmt.Sprint(stop.Evaluations)},
		{"time", tomlString(stop.Time.String())}, {"time_per_operation", tomlString(stop.TimePerOperation.String())},
		{"target", fmt.Sprint(stop.Target)}, {"stagnation", fmt.Sprint(stop.Stagnation)},
	} {
		if entry[1] != "0" && entry[1] != `"0s"` {
			entries = append(entries, entry[0]+" = "+entry[1])
		}
	}
	return entries
}

func (s Study) settingTables() ([]string, error) {
	if grid, ok := s.Settings.(Grid); ok {
		return append([]string{"", "[[settings]]", `algorithm = "de"`}, grid.entries()...), nil
	}
	algorithms, err := s.algorithms()
	if err != nil {
		return nil, err
	}
	var tables []string
	for _, algorithm := range algorithms {
		description := algorithm.Describe()
		if _, err := rebuild(description); err != nil {
			return nil, fmt.Errorf("the study cannot be saved: %w", err)
		}
		entries := []string{"algorithm = " + tomlString(description.Name)}
		for _, p := range description.Params {
			entries = append(entries, p.Name+" = "+tomlScalar(p.Value))
		}
		if threads(algorithm) > 1 {
			entries = append(entries, fmt.Sprint("workers = ", threads(algorithm)))
		}
		tables = append(tables, tomlInline(entries))
	}
	return []string{"settings = " + tomlLines(tables)}, nil
}

func (g Grid) entries() []string {
	var entries []string
	add := func(key string, values []string) {
		if len(values) > 0 {
			entries = append(entries, key+" = "+tomlList(values))
		}
	}
	// Through DE's own description, which spells out what a zero value stands for.
	spelt := func(name string, setting DE) string { return tomlScalar(paramOf(setting.Describe(), name)) }
	add("strategy", frame.Map(g.Strategies, func(s Strategy) string { return spelt("strategy", DE{Strategy: s}) }))
	add("f", frame.Map(g.F, frame.Number))
	add("cr", frame.Map(g.Cr, frame.Number))
	add("pairs", frame.Map(g.Pairs, func(pair [2]float64) string { return tomlList(frame.Map(pair[:], frame.Number)) }))
	add("np", frame.Map(g.Np, func(np int) string { return spelt("np", DE{Np: np}) }))
	add("decode", frame.Map(g.Decode, func(d Decoding) string { return spelt("decode", DE{Decode: d}) }))
	add("exp", frame.Map(g.Exp, func(e Exponential) string { return spelt("exp", DE{Strategy: 1, Exp: e}) }))
	add("seed_neh", frame.Map(g.SeedNEH, strconv.FormatBool))
	return entries
}

// toml names the shop as Load would find it from dir, or else writes it out.
func (s *Shop) toml(dir string) string {
	source := s.source
	if relative, err := filepath.Rel(dir, source); err == nil && filepath.IsAbs(source) {
		source = filepath.ToSlash(relative)
	}
	switch {
	case source != "" && s.layout != "":
		return tomlInline([]string{"path = " + tomlString(source), "layout = " + tomlString(string(s.layout))})
	case source != "":
		return tomlString(source)
	}
	var jobs, machines, rows []string
	for machine := range s.Machines() {
		machines = append(machines, tomlString(s.MachineName(machine)))
	}
	for job := range s.Jobs() {
		var row []string
		for machine := range s.Machines() {
			row = append(row, strconv.FormatInt(s.Time(job, machine), 10))
		}
		jobs, rows = append(jobs, tomlString(s.JobName(job))), append(rows, tomlList(row))
	}
	return tomlInline([]string{
		"name = " + tomlString(s.Name()), "jobs = " + tomlList(jobs), "machines = " + tomlList(machines),
		fmt.Sprint("decimals = ", s.Unit().Decimals), fmt.Sprint("clock = ", s.Unit().Clock),
		"ticks = [\n    " + strings.Join(rows, ",\n    ") + ",\n  ]",
	})
}

func tomlInline(entries []string) string { return "{ " + strings.Join(entries, ", ") + " }" }

func tomlList(values []string) string { return "[" + strings.Join(values, ", ") + "]" }

// tomlLines writes a list on one line if it is short, and else with an item to a line.
func tomlLines(values []string) string {
	if line := tomlList(values); len(line) <= 80 {
		return line
	}
	return "[\n  " + strings.Join(values, ",\n  ") + ",\n]"
}

func tomlScalar(value string) string {
	if _, err := strconv.ParseFloat(value, 64); err == nil || value == "true" || value == "false" {
		return value
	}
	return tomlString(value)
}

func tomlString(text string) string {
	var quoted strings.Builder
	for _, letter := range text {
		switch {
		case letter == '"' || letter == '\\':
			quoted.WriteString(`\` + string(letter))
		case unicode.IsControl(letter):
			fmt.Fprintf(&quoted, `\u%04X`, letter)
		default:
			quoted.WriteRune(letter)
		}
	}
	return `"` + quoted.String() + `"`
}
