"""The mass in each strip of the ship's length. Every load keeps its mass and its centre."""

import math
from dataclasses import replace

import numpy as np

from hullsmith.analysis.afloat.immersion import Immersion, turn
from hullsmith.analysis.afloat.loading import Liquid, Load, Loading
from hullsmith.analysis.masses import Weight
from hullsmith.analysis.spreading import biles, centred
from hullsmith.errors import InputError
from hullsmith.models.hull.triangles import clipped

BEARING_STEP_DEGREES = 10
_ALONG = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])


def weight_curve(loading: Loading, edges: np.ndarray) -> np.ndarray:
    loading.check_known(0)
    masses = np.zeros(len(edges) - 1)
    for load in (*loading.ship, *loading.cargo):
        if load.weight.mass:
            masses += load.weight.mass * _shares(load, edges)
    for liquid in loading.liquids:
        masses += liquid.mass * _liquid_shares(liquid, edges)
    return masses


def turned_curves(loading: Loading, edges: np.ndarray) -> list[np.ndarray]:
    """Of a round hull, along each bearing. Her steel is taken to be alike all round."""
    loading.check_known(0)
    loads = [load for load in (*loading.ship, *loading.cargo) if not load.is_steel and _is_off_axis(load)]
    liquids = [each for each in loading.liquids if each.tank.keys.x or each.tank.keys.y or each.tank.keys.angles]
    curves = [whole := weight_curve(loading, edges)]
    if loads or liquids:
        still = whole - weight_curve(Loading(loading.name, loads, (), liquids), edges)
        for degrees in range(BEARING_STEP_DEGREES, 180, BEARING_STEP_DEGREES):
            axes = turn(math.radians(degrees))
            tanks = [replace(each, tank=replace(each.tank, surface=each.tank.surface @ axes.T)) for each in liquids]
            turned = Loading(loading.name, [_turned(load, axes) for load in loads], (), tanks)
            curves.append(still + weight_curve(turned, edges))
    return curves


def _is_off_axis(load: Load) -> bool:
    return math.hypot(*(at or 0 for at in load.weight.coordinates[:2])) > 1


def _turned(load: Load, axes: np.ndarray) -> Load:
    before = [at or 0.0 for at in load.weight.coordinates]
    x, y, z = (axes @ before).tolist()
    extent = load.extent and (load.extent[0] + x - before[0], load.extent[1] + x - before[0])
    return replace(load, weight=Weight(load.weight.mass, (x, y, z)), extent=extent)


def _shares(load: Load, edges: np.ndarray) -> np.ndarray:
    centre, (aft, fore) = load.weight.coordinates[0] or 0.0, edges[[0, -1]]
    middles, reach = (edges[:-1] + edges[1:]) / 2, edges[1] - edges[0]
    if not (load.is_outboard or aft - reach <= centre <= fore + reach):
        raise InputError(f"'{load.name}' lies at x = {centre:.0f} mm, off the hull from {aft:.0f} to {fore:.0f} mm")
    if load.parted:
        shares = np.diff(np.interp(edges, load.parted.edges, load.parted.behind))
    elif load.is_lump:
        shares = biles((middles - aft) / (fore - aft), (centre - aft) / (fore - aft))
    else:
        start, end = load.extent or (centre, centre)
        shares = np.diff(np.clip(edges, min(start, centre - reach / 2), max(end, centre + reach / 2)))
    if not shares.any():
        shares[np.abs(middles - centre).argmin()] = 1
    return centred(shares / shares.sum(), middles, centre)


def _liquid_shares(liquid: Liquid, edges: np.ndarray) -> np.ndarray:
    content = liquid.tank.filled(liquid.share)
    body = clipped(liquid.tank.surface, np.array([0.0, 0, 1]), content.level)
    aft, fore = body[..., 0].min(), body[..., 0].max()
    behind = [0 if x <= aft else content.volume if x >= fore else Immersion(body, _ALONG, x).volume for x in edges]
    return centred(np.diff(behind) / content.volume, (edges[:-1] + edges[1:]) / 2, float(content.centre[0]))
