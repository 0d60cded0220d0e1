package released

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/deflow/deflow/deflow"
)

func TestTheCommandsTablesKeepTheirColumns(t *testing.T) { checkFacts(t, tablesFile, sameColumns) }

const ovenAnalysis = "taguchi inputs/oven.csv --factors heat,hours,flour --response height --goal larger"

// tableCommands print each table that the command line has. A Slurm job whose runs are all stored needs no cluster.
var tableCommands = []string{
	"solve ta001 --f 0.5 --generations 2",
	"solve ta001 --f 0.5 --generations 2 --runs 2 --summary",
	"solve inputs/plain.csv --generations 1",
	"solve inputs/decimal.csv --algorithm neh",
	"solve inputs/clock.csv --algorithm neh",
	"solve inputs/clock.csv --algorithm neh --summary",
	"list inputs/plain.csv",
	"paper --runs 2 --generations 1",
	"study RELEASE/grid.toml --store STORE",
	"study RELEASE/grid.toml --store STORE --summary",
	"export --store STORE",
	"export --store STORE --summary",
	"verify --store STORE --sample 2",
	"slurm status RELEASE/grid.toml --store STORE",
	"slurm collect RELEASE/grid.toml --store STORE",
	"slurm wait RELEASE/grid.toml --store STORE --summary",
	ovenAnalysis,
	ovenAnalysis + " --report rows",
	ovenAnalysis + " --report response --measure ls_mean",
	ovenAnalysis + " --report anova --pool flour",
	ovenAnalysis + " --report prediction",
}

func tableFacts(t *testing.T, release string) facts {
	found := facts{}
	paths := strings.NewReplacer("RELEASE", release, "STORE", copyOfStore(t, release))
	for _, command := range tableCommands {
		for _, format := range []string{"table", "csv", "json", "markdown", "latex"} {
			line := "deflow " + command + " --format " + format
			found[line] = columnsIn(t, format, runCommand(t, paths.Replace(line)))
		}
	}
	for _, unit := range []string{"plain", "decimal", "clock"} {
		for _, file := range []string{"plan.csv", "plan.json", "plan.xlsx"} {
			line := fmt.Sprintf("deflow solve inputs/%s.csv --algorithm neh --schedule %s", unit, file)
			runCommand(t, line)
			addSavedTables(t, found, line, file)
		}
	}
	return found
}

// columnsIn returns the columns of a printed table. Only JSON shows their types.
func columnsIn(t *testing.T, format, table string) string {
	lines := strings.Split(table, "\n")
	heading := lines[0]
	switch format {
	case "json":
		return jsonColumns(t, []byte(table))
	case "latex":
		heading = lines[2] // after \begin{tabular} and \toprule
	}
	heading = strings.NewReplacer(",", " ", "|", " ", "&", " ", `\`, "").Replace(heading)
	return strings.Join(strings.Fields(heading), columnSeparator)
}

func addSavedTables(t *testing.T, found facts, line, file string) {
	switch filepath.Ext(file) {
	case ".csv":
		found[line] = columnsIn(t, "csv", readFile(t, file))
	case ".json":
		document := readFile(t, file)
		found[line] = jsonColumns(t, []byte("["+document+"]"))
		var parts map[string]json.RawMessage
		check(t, json.Unmarshal([]byte(document), &parts))
		for name, part := range parts {
			if bytes.HasPrefix(part, []byte("[")) && bytes.Contains(part, []byte("{")) {
				found[line+", "+name] = jsonColumns(t, part)
			}
		}
	case ".xlsx":
		workbook := deflow.Must(excelize.OpenFile(file))
		found[line] = strings.Join(workbook.GetSheetList(), columnSeparator)
		for _, sheet := range workbook.GetSheetList() {
			found[line+", "+sheet] = strings.Join(deflow.Must(workbook.GetRows(sheet))[0], columnSeparator)
		}
		check(t, workbook.Close())
	}
}

// jsonColumns returns the keys of an array's objects, in order, each with the type of its last value that is not null.
func jsonColumns(t *testing.T, array []byte) string {
	var rows []json.RawMessage
	check(t, json.Unmarshal(array, &rows))
	var names []string
	kinds := map[string]string{}
	for i, row := range rows {
		decoder := json.NewDecoder(bytes.NewReader(row))
		deflow.Must(decoder.Token()) // the opening brace
		for decoder.More() {
			name := fmt.Sprint(deflow.Must(decoder.Token()))
			var value json.RawMessage
			check(t, decoder.Decode(&value))
			if i == 0 {
				names = append(names, name)
			}
			if kind := jsonType(value); kind != "null" || i == 0 {
				kinds[name] = kind
			}
		}
	}
	for i, name := range names {
		names[i] = name + " " + kinds[name]
	}
	return strings.Join(names, columnSeparator)
}

func jsonType(value json.RawMessage) string {
	switch value[0] {
	case '"':
		return "string"
	case '[':
		return "array"
	case '{':
		return "object"
	case 't', 'f':
		return "boolean"
	case 'n':
		return "null"
	}
	return "number"
}
