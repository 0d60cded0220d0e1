"""Solve a flow shop with another tool: rivals.py cpsat|pymoo SECONDS SEED < times.json

The times are a list for each job. The answer names the tool and lists the jobs from 0.
"""

import contextlib
import json
import sys
from importlib.metadata import version
from itertools import pairwise

Times = list[list[int]]


def cpsat(times: Times, seconds: float, seed: int) -> tuple[str, list[int]]:
    """PyJobShop's model of a permutation flow shop, on one worker."""
    from pyjobshop import Model, SolveStatus

    model = Model()
    machines = [model.add_machine() for _ in times[0]]
    tasks = []
    for row in times:
        job = model.add_job()
        route = [model.add_task(job) for _ in row]
        for task, machine, duration in zip(route, machines, row, strict=True):
            model.add_mode(task, machine, duration)
        for before, after in pairwise(route):
            model.add_end_before_start(before, after)
        tasks.append(route)
    for k in range(len(machines) - 1):
        model.add_same_sequence(machines[k], machines[k + 1], [route[k] for route in tasks], [route[k + 1] for route in tasks])

    result = model.solve(solver="ortools", time_limit=seconds, display=False, num_workers=1, random_seed=seed)
    tool = f"CP-SAT {version('ortools')}, PyJobShop {version('pyjobshop')}"
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return tool, []
    return tool, sorted(range(len(times)), key=lambda job: result.best.tasks[job * len(machines)].start)


def genetic(times: Times, seconds: float, seed: int) -> tuple[str, list[int]]:
    """pymoo's genetic algorithm for permutations, with a whole population evaluated at once by NumPy."""
    import numpy as np
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    table = np.array(times)

    class FlowShop(Problem):  # type: ignore[misc]
        def _evaluate(self, x: "np.typing.NDArray[np.int64]", out: dict[str, object], *args: object, **kwargs: object) -> None:
            done = np.zeros(x.shape, dtype=np.int64)
            for machine in table.T:
                own = machine[x]
                work = own.cumsum(axis=1)
                done = work + np.maximum.accumulate(done - work + own, axis=1)
            out["F"] = done[:, -1]

    problem = FlowShop(n_var=len(times), n_obj=1, xl=0, xu=len(times) - 1, vtype=int)
    algorithm = GA(sampling=PermutationRandomSampling(), crossover=OrderCrossover(), mutation=InversionMutation())
    result = minimize(problem, algorithm, TimeBasedTermination(seconds), seed=seed)
    return f"pymoo {version('pymoo')} GA", [int(job) for job in result.X]


def main() -> None:
    rival, seconds, seed = sys.argv[1:]
    with contextlib.redirect_stdout(sys.stderr):
        tool, sequence = {"cpsat": cpsat, "pymoo": genetic}[rival](json.load(sys.stdin), float(seconds), int(seed))
    json.dump({"tool": tool, "sequence": sequence}, sys.stdout)


if __name__ == "__main__":
    main()
