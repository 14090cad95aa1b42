"""Mixed analysis of variance with sums of squares of type III, as R's afex computes it.

Each term of the repeated factors is a set of orthonormal contrasts of a unit's cells. Those scores
are fitted by the means of the groups, and each term of the grouping factors is a hypothesis L on
the means M. With n units in each group, its sum of squares is tr (LM)ᵀ (L diag(1/n) Lᵀ)⁻¹ LM.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import numpy as np
from scipy.linalg import helmert
from scipy.special import fdtrc

from app.analysis.model.estimates import NO_SPREAD, Missing
from app.analysis.responses import Floats, Integers

_NO_ERROR = Missing(
    "The differences are exactly the same throughout, "
    "so there is no error variance to test them against."
)


@dataclass(frozen=True)
class Anova:
    """One effect. `gg` stands for Greenhouse-Geisser, `ges` for generalised eta squared."""

    f: float
    df1: int
    df2: int
    p: float
    epsilon_gg: float
    p_gg: float
    ges: float


def anova(table: Floats) -> Anova | Missing:
    """One-way repeated-measures ANOVA of `(units, conditions)`, both two or more."""
    return mixed_anova(table, ["condition"], {})["condition"]


def mixed_anova(
    table: Floats, within: Sequence[str], between: Mapping[str, Integers]
) -> dict[str, Anova | Missing]:
    """Every main effect and interaction, under names such as `group:method`.

    `table` has a row per unit and an axis per name in `within`. `between` gives each unit's level,
    from 0, of each grouping factor. Every group needs a unit, and one group two.
    """
    sizes = [int(levels.max()) + 1 for levels in between.values()]
    group = np.zeros(len(table), np.int64)
    for levels, size in zip(between.values(), sizes, strict=True):
        group = group * size + levels
    counts = np.bincount(group)
    means = np.stack([table[group == index].mean(axis=0) for index in range(len(counts))])
    residuals = table - means[group]
    # Everything that varies within the groups counts as error in eta squared, whatever the term.
    all_error, freedom = np.sum(residuals**2), len(table) - len(counts)

    effects: dict[str, Anova | Missing] = {}
    for repeated in _terms(within):
        scores, errors = (_scores(each, within, repeated) for each in (means, residuals))
        error, contrasts = np.sum(errors**2), errors.shape[1]
        for grouping in _terms(list(between)):
            if not (term := ":".join(grouping + repeated)):
                continue
            if np.abs(errors).max() < NO_SPREAD:
                effects[term] = _NO_ERROR
                continue
            parts = map(_contrasts, sizes, (name in grouping for name in between))
            hypothesis: Floats = reduce(np.kron, parts, np.eye(1))  # type: ignore[arg-type]
            found = hypothesis @ scores
            effect = np.sum(found * np.linalg.solve(hypothesis / counts @ hypothesis.T, found))
            df1, df2 = len(hypothesis) * contrasts, freedom * contrasts
            f, epsilon = float(effect / df1 / (error / df2)), _epsilon(errors)
            effects[term] = Anova(
                f=f,
                df1=df1,
                df2=df2,
                p=float(fdtrc(df1, df2, f)),
                epsilon_gg=epsilon,
                p_gg=float(fdtrc(epsilon * df1, epsilon * df2, f)),
                ges=float(effect / (effect + all_error)),
            )
    return effects


def _contrasts(levels: int, in_term: bool) -> Floats:
    """A factor in the term is contrasted; any other is averaged over, each level counting alike."""
    return helmert(levels) if in_term else np.full((1, levels), levels**-0.5)


def _terms(factors: Sequence[str]) -> Iterator[tuple[str, ...]]:
    for order in range(len(factors) + 1):
        yield from combinations(factors, order)


def _scores(table: Floats, within: Sequence[str], term: Sequence[str]) -> Floats:
    """`(rows, contrasts)`. Each step takes the first factor's axis, and appends its contrasts."""
    for name in within:
        table = np.tensordot(table, _contrasts(table.shape[1], name in term), (1, 1))
    return table.reshape(len(table), -1)


def _epsilon(errors: Floats) -> float:
    """Greenhouse and Geisser's measure of sphericity: tr(S)² / (contrasts · tr S²)."""
    units, contrasts = errors.shape
    if contrasts == 1:
        return 1.0
    products = errors.T @ errors if contrasts < units else errors @ errors.T
    return min(1.0, float(np.trace(products) ** 2 / (contrasts * np.sum(products**2))))
