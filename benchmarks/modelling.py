"""Building, weighing and writing STEP, against a plain cadquery script that makes each part by itself.

Run: python benchmarks/modelling.py
The plain script is handed the finished outlines, so it pays nothing for the junctions.
"""

import sys
import tempfile
from pathlib import Path

from measure import in_own_process, report

FRAMES = 220


def project(frames: int) -> dict[str, object]:
    """A double-bottomed barge with a bulkhead every 24 frames."""
    length = [0, 600 * frames]
    rows = {"profile": "L120x120x12", "spacing": 725}
    floors = {"thickness": 10, "spacing": "4 fr", "holes": "500x400", "stiffeners": "L60x60x6"}
    girders = {"thickness": 12, "at": [-3625, 3625], "holes": "600x400"}
    bulkhead = {"plating": 8, "stiffeners": {"profile": "L130x130x12", "spacing": 725, "ends": "bracketed"}}
    return {
        "ship": {"breadth": 14_500, "depth": 6500, "frame_spacing": 600},
        "hull": {"rise_of_floor": 250, "flat_of_bottom": 1620},
        "double_bottom": {
            "DB": {
                "x": length,
                "height": 1010,
                "plating": 8,
                "longitudinals": rows,
                "girders": girders,
                "floors": floors,
            }
        },
        "bulkhead": {"BHD": {"at": list(range(14_400, length[1], 14_400)), **bulkhead}},
    }


def centred(content: dict, frames: int) -> dict:
    """Moved aft, to keep a long model within the range of positions."""
    shift = frames // 48 * 14_400
    content["double_bottom"]["DB"]["x"] = [x - shift for x in content["double_bottom"]["DB"]["x"]]
    content["bulkhead"]["BHD"]["at"] = [x - shift for x in content["bulkhead"]["BHD"]["at"]]
    return content


def ours(frames: int, path: Path) -> None:
    import hullsmith.analysis.weights
    import hullsmith.export.cad.step

    hullsmith.from_tables({})

    def job() -> dict[str, float]:
        model = hullsmith.from_tables(centred(project(frames), frames))
        mass = model.weigh().total.mass
        return {"parts": len(model.parts), "mass": mass, "bytes": model.export(path).stat().st_size}

    report(job)


def plain(frames: int, path: Path) -> None:
    import cadquery as cq

    import hullsmith
    from hullsmith.models.geometry import arcs
    from hullsmith.models.shapes import FlatPlate

    parts = hullsmith.from_tables(centred(project(frames), frames)).parts

    def extruded(prism) -> cq.Workplane:
        where = prism.placement.shifted(normal=prism.low)
        sketch = cq.Workplane(cq.Plane(where.origin, where.u, where.normal))
        for contour in prism.outline.contours:
            sketch = sketch.moveTo(*contour[0][:2])
            for edge in arcs.edges(contour):
                sketch = sketch.threePointArc(edge.middle, edge.end) if edge.bulge else sketch.lineTo(*edge.end)
            sketch = sketch.close()
        return sketch.extrude(prism.high - prism.low)

    def job() -> dict[str, float]:
        assembly, mass = cq.Assembly(), 0.0
        for part in parts:
            shape = part.shape
            solid = extruded(shape.envelope if isinstance(shape, FlatPlate) else shape.stock)
            if not (isinstance(shape, FlatPlate) or shape.is_square_cut):
                solid = solid.intersect(extruded(shape.envelope))
            mass += solid.val().Volume() * part.material.density
            assembly.add(solid, name=part.id)
        assembly.export(str(path))
        return {"parts": len(parts), "mass": mass, "bytes": path.stat().st_size}

    report(job)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        jobs = ("plain", FRAMES), ("ours", FRAMES), ("ours", 10 * FRAMES)
        runs = [in_own_process(__file__, *job, Path(folder, f"{number}.step")) for number, job in enumerate(jobs)]
    for (name, _), run in zip(jobs, runs, strict=True):
        print(
            f"{name:6}{run['parts']:7} parts {run['seconds']:6.2f} s {run['bytes'] / 1e6:6.1f} MB of STEP "
            f"{run['added_megabytes']:6.0f} MB of memory added {run['mass']:12.1f} kg"
        )
    script, small, large = runs
    print(
        f"{script['seconds'] / small['seconds']:.1f} times as fast; {small['bytes'] / script['bytes']:.3f} of the size"
    )
    growth = {key: large[key] / small[key] for key in ("parts", "seconds", "megabytes", "added_megabytes")}
    print("larger model: " + ", ".join(f"{key} x {ratio:.1f}" for key, ratio in growth.items()))


if __name__ == "__main__":
    {"ours": ours, "plain": plain}[sys.argv[1]](int(sys.argv[2]), Path(sys.argv[3])) if sys.argv[1:] else main()
