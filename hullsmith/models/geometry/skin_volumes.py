"""The volume of a spline solid from its control points, by Gauss's rule. The CAD kernel is slower, and less exact."""

import numpy as np

from hullsmith.models.geometry.patches import basis
from hullsmith.models.geometry.skins import Thickened, Tube

# As shares of a span, with their weights.
_NODES, _WEIGHTS = (np.polynomial.legendre.leggauss(6) + np.array([[1], [0]])) / 2
_ARC = np.array([(1 - _NODES) ** 2, 2 * _NODES * (1 - _NODES), _NODES**2]).T
_ARC_SLOPE = 2 * np.array([_NODES - 1, 1 - 2 * _NODES, _NODES]).T


def moments(body: Tube | Thickened) -> np.ndarray:
    """The volume, and its three first moments. A plate must cover its knots."""
    if isinstance(body, Thickened):
        return _of_plate(body)
    rule = _rule(body.knots)
    outer, *holes = (_of_loop(rule, *each) for each in zip(body.loops, body.weights, strict=True))
    return np.asarray(outer - sum(holes))


def _rule(knots: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(places, control points): the spline's value at Gauss's places, and its slope times their weights."""
    breaks = np.unique(knots)
    sizes = np.diff(breaks)[:, None]
    places = (breaks[:-1, None] + sizes * _NODES).ravel()
    return basis(knots, places), basis(knots, places, 1) * (sizes * _WEIGHTS).reshape(-1, 1)


def _of_plate(plate: Thickened) -> np.ndarray:
    (along, ahead), (around, aside) = map(_rule, plate.knots)
    near, far = (np.moveaxis(each, 2, 0) for each in plate.faces)
    found, through = np.zeros(4), along @ (far - near) @ around.T
    for depth in 0.5 + np.array([-0.5, 0.5]) / 3**0.5:
        net = near + depth * (far - near)
        cells = (np.cross(ahead @ net @ around.T, along @ net @ aside.T, axis=0) * through).sum(axis=0) / 2
        found += np.r_[cells.sum(), (along @ net @ around.T * cells).sum(axis=(1, 2))]
    return np.asarray(found * np.sign(found[0]))


def _of_loop(rule: tuple[np.ndarray, np.ndarray], loop: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """By the divergence theorem along the third axis. Each end is a fan from its middle."""
    corners = np.flatnonzero(weights == 1)
    following, middle = np.roll(corners, -1), (corners + 1) % len(weights)
    is_arc = weights[middle] < 1
    between = np.where(is_arc[:, None], loop[:, middle], (loop[:, corners] + loop[:, following]) / 2)
    edges = np.stack([loop[:, corners], between, loop[:, following]], axis=2)
    pull = np.column_stack([np.ones(len(corners)), weights[middle], np.ones(len(corners))])[:, None]
    total, change = ((each * pull).sum(axis=2, keepdims=True) for each in (_ARC, _ARC_SLOPE))
    shares = _ARC * pull / total
    slopes = (_ARC_SLOPE * pull - shares * change) / total * _WEIGHTS[:, None]
    net, across = ((each @ edges).reshape(len(loop), -1) for each in (shares, slopes))
    sides = [rule[0] @ net, rule[1] @ net, rule[0] @ across]
    for end, sense in ((0, 1), (-1, -1)):
        spokes = net[end] - (middle := np.tile(loop[end].mean(axis=0), net.shape[1] // 3))
        fan = middle + np.outer(_NODES, spokes), np.outer(sense * _WEIGHTS, spokes), np.outer(_NODES, across[end])
        sides = [np.concatenate(each) for each in zip(sides, fan, strict=True)]
    (x, y, z), ahead, aside = (each.reshape(-1, 3).T for each in sides)
    cells = z * (ahead[0] * aside[1] - ahead[1] * aside[0])
    found = np.array([cells.sum(), cells @ x, cells @ y, cells @ z / 2])
    return np.asarray(found * np.sign(found[0]))
