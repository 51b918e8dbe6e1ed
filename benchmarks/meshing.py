"""How the time to mesh grows with the model, and what it is beside an earlier version's.

Run: python benchmarks/meshing.py [FOLDER]
FOLDER is a checkout of the other version, whose own dependencies must be installed. Each time is the least of three
runs, each in a process of its own, from the built parts to the mesh.
"""

import sys
from pathlib import Path

from measure import in_own_process, report

ROOT = Path(__file__).parent.parent
RUNS = 3


def hold(frames: int) -> dict[str, object]:
    """A longitudinally framed hold with a double bottom."""
    length = [0, 600 * frames]

    def plating(thickness: float, profile: str) -> dict[str, object]:
        return {"plating": thickness, "longitudinals": {"profile": profile, "spacing": 700}}

    webs = {"spacing": "4 fr", "side": "T450x12+180x12", "deck": "T400x12+175x12"}
    block = {"bottom": plating(11, "HP200x9"), "side": plating(10, "HP180x9"), "deck": plating(10, "HP160x8")}
    floors = {"thickness": 10, "spacing": "4 fr", "holes": "600x400", "stiffeners": "FB100x10"}
    return {
        "ship": {"breadth": 14_000, "depth": 7000, "frame_spacing": 600},
        "hull": {"bilge_radius": 1000},
        "block": {"H": {"x": length, "web_frames": webs, **block}},
        "double_bottom": {
            "DB": {"x": length, "height": 1200, "centre_girder": 11, "floors": floors, **plating(9, "HP160x8")}
        },
        "mesh": {"size": 700},
    }


def mesh(name: str, version: str) -> None:
    sys.path.insert(0, version)
    import hullsmith

    example = ROOT / "hullsmith" / "templates" / f"{name}.toml"
    model = hullsmith.from_tables(hold(int(name))) if name.isdigit() else hullsmith.load(example)
    hullsmith.from_tables({"plate": {"P": {"z": 0, "thickness": 8, "outline": [[0, 0], [900, 0], [0, 900]]}}}).mesh()
    report(lambda: {"nodes": len(model.mesh().mesh.points)})


def timed(name: object, version: object = ROOT) -> float:
    best = min((in_own_process(__file__, "mesh", name, version) for _ in range(RUNS)), key=lambda run: run["seconds"])
    print(f"{name!s:>15} {best['nodes']:8.0f} nodes {best['seconds']:6.2f} s   {version}")
    return best["seconds"]


def main(other: str | None = None) -> None:
    short, long = timed(24), timed(240)
    print(f"ten times the hold takes {long / short:.1f} times as long (target: 12 at most)")
    ship = timed("container_ship")
    if other:
        print(f"the container ship takes {ship / timed('container_ship', other):.2f} of that time (target: a third)")


if __name__ == "__main__":
    mesh(*sys.argv[2:]) if sys.argv[1:2] == ["mesh"] else main(*sys.argv[1:])
