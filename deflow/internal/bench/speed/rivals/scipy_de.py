"""One run of SciPy's vectorised Differential Evolution on a flow shop, with keys decoded by sorting.

Input: jobs machines strategy F Cr Np generations seed, and then the times, a row per job.
Output: CPU seconds, evaluations and the best makespan.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

RULES = ["best1", "rand1", "currenttobest1", "best2", "rand2"]


def main() -> None:
    fields = sys.stdin.read().split()
    jobs, machines, strategy, size, generations, seed = (int(fields[i]) for i in (0, 1, 2, 5, 6, 7))
    by_machine = np.array(fields[8:], dtype=np.int64).reshape(jobs, machines).T.copy()
    evaluations = 0

    def makespans(keys: NDArray[np.float64]) -> NDArray[np.int64]:
        """Takes a column of keys for each member, and schedules a whole machine at a time by a running maximum."""
        nonlocal evaluations
        evaluations += keys.shape[1]
        orders = np.argsort(keys.T, axis=1)
        done = np.zeros(orders.shape, dtype=np.int64)
        for machine in by_machine:
            times = machine[orders]
            busy = times.cumsum(axis=1)
            done = busy + np.maximum.accumulate(done - busy + times, axis=1)
        return done[:, -1]

    start = time.process_time()
    result = differential_evolution(
        makespans,
        [(0, 1)] * jobs,
        strategy=RULES[(strategy - 1) % 5] + ("exp" if strategy <= 5 else "bin"),
        mutation=float(fields[3]),
        recombination=float(fields[4]),
        init=np.random.default_rng(seed).random((size, jobs)),
        maxiter=generations,
        seed=seed + 1,
        tol=0,
        atol=-1,  # never converged
        polish=False,
        updating="deferred",
        vectorized=True,
    )
    print(time.process_time() - start, evaluations, int(result.fun))


if __name__ == "__main__":
    main()
