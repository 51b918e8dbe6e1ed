"""Each example's STEP, read back as existing steel: python benchmarks/step_import.py [EXAMPLE ...]"""

import sys
import tempfile
import time
from pathlib import Path

import hullsmith
from hullsmith.analysis.fe.quality import mesh_quality

TEMPLATES = Path(hullsmith.__file__).parent / "templates"
MESH_SIZE_MM = 600


def measure(name: str, folder: Path) -> str:
    source = hullsmith.load(TEMPLATES / f"{name}.toml")
    file = source.export(folder / f"{name}.step")
    start = time.process_time()
    imported = hullsmith.from_tables({"step": {"S": {"file": str(file)}}})
    weights, seconds = imported.weigh(), time.process_time() - start
    off, share = weights.total.mass / source.weigh().steel.mass - 1, weights.steel.mass / weights.total.mass
    pieces = mesh_quality(imported.mesh(mesh_size=MESH_SIZE_MM).mesh).pieces
    return f"| `{name}` | {len(weights.rows)} | {100 * off:+.4f} | {100 * share:.2f} | {pieces} | {seconds:.0f} |"


if __name__ == "__main__":
    print("| Example | Solids | Mass off (%) | Recognised (%) | Pieces of mesh | Reading (s) |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as work:
        for example in sys.argv[1:] or sorted(path.stem for path in TEMPLATES.glob("*.toml")):
            print(measure(example, Path(work)), flush=True)
