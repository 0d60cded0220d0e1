"""Writes reference.csv: the makespans that a plain Differential Evolution reaches on Taillard's instances.

It shares no code with deflow, and follows Storn and Price (1997) with float64 keys and NumPy's random numbers.

Run: python reference.py   (needs numpy; takes about a minute)
"""

import csv
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[np.float64]  # indexed by run, member and job
Integers = NDArray[np.int64]

RUNS = 200
RANDOM = np.random.default_rng(2017)
# Jobs, machines and the generator's seed, from Taillard (1993).
TAILLARD = {"ta011": (20, 10, 587595453), "ta031": (50, 5, 1328042058)}


@dataclass
class Setting:
    instance: str
    strategy: int  # 1 to 5 cross over exponentially; 6 to 10 have the same donors and cross over binomially
    f: float
    cr: float
    exp: str = "geometric"
    decode: str = "sort"
    np: int = 20
    generations: int = 150


def taillard(jobs: int, machines: int, seed: int) -> Integers:
    """Return an instance's times, a row for each machine."""
    times = []
    for _ in range(machines * jobs):
        seed = seed * 16807 % (2**31 - 1)
        times.append(1 + 99 * seed // (2**31 - 1))
    return np.array(times).reshape(machines, jobs)


def makespans(times: Integers, keys: Keys, decode: str) -> Integers:
    orders = np.argsort(keys, kind="stable")
    if decode == "rank":
        orders = np.argsort(orders)
    ends = np.zeros((len(times) + 1, *keys.shape[:2]), dtype=np.int64)  # row 0 stands before the first machine
    for jobs in np.moveaxis(orders, 2, 0).copy():
        for machine, row in enumerate(times, 1):
            ends[machine] = np.maximum(ends[machine], ends[machine - 1]) + row[jobs]
    return np.asarray(ends[-1])


def donors(s: Setting, x: Keys, best: Keys) -> Keys:
    # Each member shuffles the others, and takes the first five.
    lots = RANDOM.random((RUNS, s.np, s.np)) + np.eye(s.np)
    r: list[Keys] = [x[np.arange(RUNS)[:, None], others] for others in np.moveaxis(np.argsort(lots), 2, 0)[:5]]
    match s.strategy:
        case 1 | 6:
            return best + s.f * (r[0] - r[1])
        case 2 | 7:
            return r[0] + s.f * (r[1] - r[2])
        case 3 | 8:
            return x + s.f * (best - x) + s.f * (r[0] - r[1])
        case 4 | 9:
            return best + s.f * (r[0] - r[1]) + s.f * (r[2] - r[3])
        case _:
            return r[0] + s.f * (r[1] - r[2]) + s.f * (r[3] - r[4])


def crossover(s: Setting, jobs: int) -> NDArray[np.bool_]:
    """Tell which keys each trial takes from its donor."""
    trials = (RUNS, s.np, 1)
    after_start = (np.arange(jobs) - RANDOM.integers(jobs, size=trials)) % jobs
    if s.strategy > 5:
        return np.asarray((RANDOM.random(after_start.shape) < s.cr) | (after_start == 0))
    if s.exp == "block":
        return after_start < np.maximum(1, RANDOM.binomial(jobs, s.cr, trials))
    return after_start < RANDOM.geometric(1 - s.cr, trials)


def evolve(s: Setting) -> Integers:
    """Return the least makespan of each run."""
    times, runs = taillard(*TAILLARD[s.instance]), np.arange(RUNS)
    x = RANDOM.random((RUNS, s.np, times.shape[1]))
    cost = makespans(times, x, s.decode)
    best, least = x[runs, cost.argmin(axis=1)], cost.min(axis=1)
    for _ in range(s.generations):
        trials = np.where(crossover(s, times.shape[1]), donors(s, x, best[:, None]), x)
        tried = makespans(times, trials, s.decode)
        x, cost = np.where((tried <= cost)[..., None], trials, x), np.minimum(tried, cost)
        # A tie does not replace the best keys.
        best = np.where((cost.min(axis=1) < least)[:, None], x[runs, cost.argmin(axis=1)], best)
        least = cost.min(axis=1)
    return np.asarray(least)


def settings() -> Iterator[Setting]:
    for strategy in range(1, 11):
        yield Setting("ta011", strategy, 0.2, 0.1)
        yield Setting("ta011", strategy, 0.5, 0.8)
    for strategy in range(1, 6):
        yield Setting("ta011", strategy, 0.4, 0.5, exp="block")
    for strategy in (2, 7):
        yield Setting("ta011", strategy, 0.2, 0.1, decode="rank")
        # Many orders of this instance have equal makespans, so it shows whether a trial wins a tie.
        yield Setting("ta031", strategy, 0.2, 0.1)


def main() -> None:
    rows = []
    for setting in settings():
        found = evolve(setting)
        rows.append(asdict(setting) | {"runs": RUNS, "mean": f"{found.mean():.3f}", "sd": f"{found.std(ddof=1):.3f}"})
    with Path(__file__).with_name("reference.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
