"""Each plate laid flat, once for all that are equal."""

from functools import lru_cache

from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.patterns import Pattern


@lru_cache(maxsize=4096)
def flat_pattern(plate: Plating) -> Pattern:
    return plate.pattern()
