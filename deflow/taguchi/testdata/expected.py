"""Writes expected.json, the values that the Go tests compare with.

Run: python expected.py   (needs numpy, pandas, scipy and statsmodels)
"""

import itertools
import json
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats.contingency import association
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

Case = dict[str, object]

RANDOM = np.random.default_rng(2017)
L9 = ["1111", "1222", "1333", "2123", "2231", "2312", "3132", "3213", "3321"]


def signal_to_noise(y: NDArray[np.float64], goal: str) -> float:
    if goal == "nominal":
        return float(10 * np.log10(y.mean() ** 2 / y.var(ddof=1)))
    loss = {"smaller": np.mean(y**2), "larger": np.mean(1 / y**2), "smallest-run": y.min() ** 2}
    return float(-10 * np.log10(loss[goal]))


def measure(rows: list[str], replicates: list[int], decimals: int) -> pd.DataFrame:
    """Made-up measurements; rounded to whole numbers they are heavily tied."""
    lines = [
        [*row, round(130 + 2 * int(row[0]) - int(row[1]) ** 2 / 2 + RANDOM.normal(0, 1.5), decimals)]
        for row, count in zip(rows, itertools.cycle(replicates))
        for _ in range(count)
    ]
    return pd.DataFrame(lines, columns=[*"abcd"[: len(rows[0])], "y"])


def fitted(rows: pd.DataFrame, name: str, factors: list[str], pool: list[str]) -> Case:
    kept = [factor for factor in factors if factor not in pool]
    full, model = (ols(f"{name} ~ " + " + ".join(terms), rows).fit() for terms in (factors, kept))
    grid = pd.DataFrame(itertools.product(*(sorted(set(rows[factor])) for factor in factors)), columns=factors)
    grid["predicted"] = full.predict(grid)
    table = anova_lm(model, typ=2)
    at = model.get_prediction(pd.DataFrame([dict.fromkeys(factors, "2")])).summary_frame().iloc[0]
    return {
        "rows": rows[name].tolist(),
        "levels": [value for factor in factors for value in rows.groupby(factor)[name].mean()],
        "leastSquares": [value for factor in factors for value in grid.groupby(factor)["predicted"].mean()],
        "df": table["df"].tolist(),
        "ss": table["sum_sq"].tolist(),
        "f": table["F"].dropna().tolist(),
        "p": table["PR(>F)"].dropna().tolist(),
        "contribution": (100 * table["sum_sq"] / model.centered_tss).tolist(),
        "prediction": at[["mean", "mean_ci_lower", "mean_ci_upper", "obs_ci_lower", "obs_ci_upper"]].tolist(),
    }


def case(name: str, data: pd.DataFrame, goal: str, pool: list[str]) -> Case:
    factors = list(data.columns[:-1])
    groups = data.groupby(factors, sort=False)["y"]
    rows = groups.agg(mean="mean", sn=lambda y: signal_to_noise(y.to_numpy(), goal)).reset_index()
    return {
        "name": name,
        "goal": goal,
        "pool": pool,
        "csv": data.to_csv(index=False, lineterminator="\n"),
        "replicates": int(groups.size().min()) if groups.size().nunique() == 1 else 0,
        "confounding": [association(pd.crosstab(rows[a], rows[b])) for a, b in itertools.combinations(factors, 2)],
        "measures": {name: fitted(rows, name, factors, pool) for name in ("mean", "sn")},
    }


def main() -> None:
    mixed = ["".join(row) for row in itertools.product("12345", "123", "12")]
    lopsided = [str(row) for row in RANDOM.permutation(mixed)[:17]]
    cases = [
        case("L9 pooled", measure(L9, [3], 2), "smaller", ["d"]),
        case("L9 nominal", measure(L9, [4], 2), "nominal", ["c", "d"]),
        case("L9 less a row", measure([row[:3] for row in L9[1:]], [2, 5, 1], 1), "larger", []),
        case("tiny", measure(["11", "12", "21", "22"], [1], 2), "larger", []),
        case("unbalanced and tied", measure(lopsided, [5], 0), "smallest-run", []),
    ]
    versions = json.dumps({name: version(name) for name in ("scipy", "statsmodels")})
    lines = ",\n".join(json.dumps(one, allow_nan=False) for one in cases)
    Path(__file__).with_name("expected.json").write_text(f'{{"versions": {versions}, "cases": [\n{lines}\n]}}\n')


if __name__ == "__main__":
    main()
