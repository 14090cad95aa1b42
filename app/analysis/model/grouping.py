"""Group answers by integer codes, in time and memory that grow linearly."""

from collections.abc import Iterator

import numpy as np

from app.analysis.responses import Floats, Integers


def encode(values: Floats) -> tuple[Floats, Integers]:
    """The distinct values, rising (NaN last, as one value), and each entry's place in them."""
    distinct = np.unique(values)
    return distinct, np.searchsorted(distinct, values)


def distinct(values: Floats) -> list[float]:
    """The known values, rising."""
    return [value for value in np.unique(values).tolist() if not np.isnan(value)]


def combine(*codes: Integers) -> tuple[Integers, Integers]:
    """Number the combinations of codes that occur, in their order.

    Returns each entry's group, and one entry of each group, by which to look up what it is.
    """
    group, groups = np.zeros(len(codes[0]), np.int64), 0
    for code in codes:
        group = group * (code.max(initial=0) + 1) + code
        if group.max(initial=0) < 4 * len(group):
            occurs = np.bincount(group) > 0
            group, groups = (np.cumsum(occurs) - 1)[group], int(occurs.sum())
        else:
            values, group = np.unique(group, return_inverse=True)
            groups = len(values)
    example = np.zeros(groups, np.int64)
    example[group] = np.arange(len(group))
    return group, example


def members(group: Integers) -> Iterator[Integers]:
    """The entries of each group that has any, in the groups' order."""
    narrow = group.astype(np.min_scalar_type(group.max(initial=0)))  # Sorted by radix.
    ends = np.cumsum(np.bincount(group))
    return filter(len, np.split(np.argsort(narrow, kind="stable"), ends))


def group_means(group: Integers, values: Floats, groups: int = 0) -> Floats:
    """The mean of each of at least `groups` groups; NaN for an empty one."""
    counts = np.bincount(group, minlength=groups)
    sums = np.bincount(group, values, minlength=groups)
    return sums / np.where(counts > 0, counts, np.nan)


def group_slopes(group: Integers, x: Floats, y: Floats, groups: int = 0) -> Floats:
    """The least-squares slope of y on x in each group; NaN where x does not vary."""
    offsets = x - group_means(group, x, groups)[group]
    squares = np.bincount(group, offsets**2, minlength=groups)
    products = np.bincount(group, offsets * y, minlength=groups)
    return products / np.where(squares > 1e-12, squares, np.nan)


def known(values: Floats) -> Floats:
    return values[~np.isnan(values)]
