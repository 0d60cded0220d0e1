// Package deflow schedules permutation flow shops, and tells which settings work best.
// It is the one package that a notebook imports.
//
// [Load] gives a [Shop]: a benchmark by name, or your own file. [Solve] finds a good order for it:
//
//	shop := deflow.Must(deflow.Load("ta011"))
//	run := deflow.Must(deflow.Solve(context.Background(), shop, deflow.Options{}))
//	deflow.Show(run)
//
// In a notebook such statements go below %%, and their names end with the cell. What several cells need comes from
// a func above %%. Keep whatever is slow or can fail out of a var, which is computed again before every cell.
//
// A [Study] repeats runs over shops and settings on all cores, and keeps each in a store, so that
// nothing is computed twice. Its [Results] give gota DataFrames and plots, which [Show] renders in a
// notebook and prints elsewhere. [Paper] is the study of Boaretto, Moraes and Coelho (2017).
//
// A service that only needs a solver can import flowshop, solver and de or search instead;
// they pull in no plotting, database or Jupyter code.
package deflow
