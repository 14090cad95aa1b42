"""Statistical tests on plain tables: one row per unit, and an axis per repeated factor.

Where the numbers cannot give a result, a test returns `Missing` with the reason, never NaN.
"""

from app.analysis.inference.anova import Anova, anova, mixed_anova
from app.analysis.inference.assumptions import Assumption, extreme_outliers, mauchly, shapiro
from app.analysis.inference.means import Estimate, Pair, estimate, pairwise, pairwise_groups
from app.analysis.inference.missing import Missing
from app.analysis.inference.ranks import Friedman, friedman

__all__ = [
    "Anova",
    "Assumption",
    "Estimate",
    "Friedman",
    "Missing",
    "Pair",
    "anova",
    "estimate",
    "extreme_outliers",
    "friedman",
    "mauchly",
    "mixed_anova",
    "pairwise",
    "pairwise_groups",
    "shapiro",
]
