"""Range checks for the gear formulas, which take floats or arrays and broadcast them.

One element out of range refuses the whole call: filter candidates with the exported ranges first.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from selector.mechanics import ranges

Array: TypeAlias = NDArray[np.floating[Any]]


def within(name: str, values: ArrayLike, least: float, most: float = math.inf) -> Array:
    """The values as a float array, all finite and between the limits."""
    array = np.asarray(values, dtype=float)
    for value in _extremes(array):
        if not least < value < most:
            ranges.within(name, value, least, most)
    return array


def positive(name: str, values: ArrayLike) -> Array:
    """The values as a float array, all finite and above zero."""
    array = np.asarray(values, dtype=float)
    for value in _extremes(array):
        if not 0 < value < math.inf:
            ranges.positive(**{name: value})
    return array


def spread(array: Array, shape: tuple[int, ...]) -> Array:
    """As `np.broadcast_to`, and several times sooner for an array that has the shape or is a scalar."""
    if array.shape == shape:
        view = array.view()
    elif isinstance(array, np.ndarray) and not array.ndim:
        view = np.ndarray(shape, array.dtype, array, 0, (0,) * len(shape))
    else:
        return np.broadcast_to(array, shape)
    view.setflags(write=False)
    return view


def _extremes(array: Array) -> list[float]:
    """Not-a-number is both the least and the greatest."""
    return (
        [array.item(array.argmin()), array.item(array.argmax())] if array.size > 1 else array.ravel().tolist()
    )
