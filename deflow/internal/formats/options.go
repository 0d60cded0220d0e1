package formats

// Options overrule the guesses of a reader. The zero Options leave everything to the file.
//
// A column is given by its heading or as "column 3", and a row by its label or as "line 7".
type Options struct {
	Layout   Layout
	Job      string   // the column that names the jobs
	Machines []string // the machines in the order of the route; in a long table, the column that names them
	Duration string   // the column of a long table that holds the times
	Ignore   []string // columns and rows to leave out
	Quantity string   // the column by which the times, given for one piece, are multiplied
	Unit     string   // the unit to which all times are converted, and of those that state none
}

// needTable reports whether the options name columns or rows, which only a table has.
func (o Options) needTable() bool {
	return o.Job != "" || len(o.Machines) > 0 || o.Duration != "" || len(o.Ignore) > 0 || o.Quantity != ""
}
