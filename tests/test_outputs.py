import errno
import os
import subprocess
import sys

import pytest
from support import PANEL, TEMPLATES, inspect, shared


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_build_writes_everything_and_sums_it_up(run, tmp_path):
    ran = run("build", shared("cases", "tanker_bulkhead.toml"), "-o", tmp_path, "--mesh-size", 300, "--strict")
    wanted = {"model.step", "weights.csv", "weights.xlsx", "drawings/BHD_x0.dxf", "drawings/drawings.pdf"}
    assert wanted | {"fe/tank_test.vtu", "fe/tank_test.surface_stress.png"} <= set(contents(tmp_path))
    assert "Finite elements" in ran.err
    assert "OVER the allowable 175 MPa" in ran.out
    assert ran.code == 1


def test_a_rebuild_removes_only_its_own_stale_files(run, write, tmp_path):
    out, project = tmp_path / "out", write(PANEL)
    run("draw", project, "-o", out)
    (out / "mine.dxf").write_text("mine")
    run("draw", project, "-o", out, "--set", "bulkhead.B.at=500")
    assert {path.name for path in out.glob("*.dxf")} == {"B_x500.dxf", "mine.dxf"}


def test_a_users_file_is_replaced_only_when_asked(run, write, tmp_path):
    out, project = tmp_path / "out", write(PANEL)
    run("draw", project, "-o", out)
    (out / "B_x0.dxf").write_text("edited")
    (out / "theirs.step").write_text("theirs")
    before = contents(out)
    assert "--force" in run("draw", project, "-o", out).refusal
    assert "--force" in run("export", project, "-o", out / "theirs.step").refusal
    assert contents(out) == before
    assert run("export", project, "-o", out / "theirs.step", "--force").code == 0
    assert run("export", project, "-o", out / "theirs.step").code == 0


@pytest.mark.parametrize(
    ("mishap", "code"), [(OSError(errno.ENOSPC, "No space left on device"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_build_that_fails_late_leaves_the_earlier_one_whole(run, write, tmp_path, monkeypatch, mishap, code):
    out, project = tmp_path / "out", write(PANEL)
    run("build", project, "-o", out)
    before = contents(out)

    def fail(*_):
        raise mishap

    monkeypatch.setattr("hullsmith.export.drawing.drawing_set.write_pdf", fail)
    assert run("build", project, "-o", out, "--set", "bulkhead.B.plating=12").code == code
    assert contents(out) == before


def test_new_writes_an_example_once(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "tanker" in run("new").out
    assert run("new", "tanker", "--json").json == {"files": ["tanker.toml"]}
    assert (tmp_path / "tanker.toml").read_bytes() == (TEMPLATES / "tanker.toml").read_bytes()
    assert "exists already" in run("new", "tanker").refusal
    assert "did you mean 'tanker'" in run("new", "tankr").refusal


def test_a_missing_system_library_is_named_with_its_package(run, write, monkeypatch):
    class Unloadable:
        def find_spec(self, name, *_):
            if name == "hullsmith.models.derived.solids":
                raise ImportError("libGL.so.1: cannot open shared object file: No such file or directory")

    monkeypatch.delitem(sys.modules, "hullsmith.models.derived.solids", raising=False)
    monkeypatch.setattr(sys, "meta_path", [Unloadable(), *sys.meta_path])
    assert "apt-get install libgl1" in run("weigh", write(PANEL)).refusal


def test_the_same_input_gives_the_same_ids_marks_and_numbers():
    command = [sys.executable, "-m", "hullsmith", "weigh", TEMPLATES / "corrugated.toml", "--json"]
    first, second = (subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12")
    assert first == second


def test_a_corrugated_bulkhead_beside_a_tank_in_the_s175_is_built(run, write, tmp_path):
    text = f"""
    ship = {{ length = "175 m", breadth = "25.4 m", depth = "11 m", draught = "9.5 m", frame_spacing = 800 }}
    hull = {{ form = "offsets", file = '{shared("data", "hulls", "s175_offsets.csv")}' }}
    corrugated_bulkhead.C = {{ at = "fr 170", plating = 14, flange = 900, depth = 800, angle = 65 }}
    tank.T.x = ["fr 158", "fr 170"]
    rules = {{ society = "bki", tanker = false }}
    """
    built = run("build", write(text), "-o", tmp_path / "out", "--json").json
    beams = [check for check in built["checks"] if "12 B.3" in check["rule"]]
    assert {round(check["actual"]) for check in beams} == {6688}
    assert len(beams) == len({check["member"] for check in built["checks"]})
    assert inspect("check_step", tmp_path / "out" / "model.step")["mass_kg"] == pytest.approx(built["steel"]["mass_kg"])
    assert inspect("check_dxf", tmp_path / "out" / "drawings" / "C_fr170.dxf")
