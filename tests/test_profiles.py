import csv

import pytest
from support import shared

import hullsmith
from hullsmith.models.derived.solids import solid
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import AT_ORIGIN
from hullsmith.models.shapes.sections import section_moments, thin_walled
from hullsmith.parametric.profiles import parse_profile


def solid_area(profile):
    bar = solid(Bar(AT_ORIGIN, Outline.rectangle((0, 1000), (0, profile.height)), profile))
    assert bar.isValid()
    return bar.Volume() / 1000


@pytest.mark.parametrize(("table", "count"), [("bulb_flats.csv", 80), ("angles.csv", 288)])
def test_every_catalogue_size_has_its_tabulated_area_centroid_and_inertia(table, count):
    rows = list(csv.DictReader(shared("data", "profiles", table).read_text().splitlines()))
    assert len(rows) == count
    for row in rows:
        profile = parse_profile(row["name"] + " JIS" * ("JIS" in row.get("family", "")))
        moments = section_moments(profile)
        centroid = moments.centroid if profile.family == "bulb" else profile.height - moments.centroid
        assert solid_area(profile) / 100 == pytest.approx(float(row["area_cm2"]), rel=1e-3), row
        assert centroid / 10 == pytest.approx(float(row["ex_cm"]), rel=1e-3), row
        assert moments.inertia / 1e4 == pytest.approx(float(row["Ix_cm4"]), rel=1e-3, abs=5e-4), row


@pytest.mark.parametrize(
    ("name", "area"),
    [
        ("FB150x12", 150 * 12),
        ("T700x12+250x15", 700 * 12 + 250 * 15),
        ("L300x10+100x15", 300 * 10 + 100 * 15),
        ("L191x191x8", 191 * 8 + 183 * 8),
        ("L210x80x9x13", 210 * 9 + 71 * 13),
        ("HP190x9x26", 190 * 9 + 26**2 / 3**0.5 / 2),
    ],
)
def test_other_sizes_have_sharp_corners(name, area):
    assert solid_area(parse_profile(name)) == pytest.approx(area)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("HP 200 x 9", "HP200x9"),
        ("hp200*9", "HP200x9"),
        ("L 130×130×12", "L130x130x12"),
        ("T 700x12 + 250x15", "T700x12+250x15"),
        ("HP160x11,5", "HP160x11.5"),
    ],
)
def test_designations_as_people_type_them(typed, name):
    assert parse_profile(typed) == parse_profile(name)


def test_flat_bar_on_plating_by_hand(run):
    # 150 x 12 on 600 x 10: the axis is (1800 * 75 - 6000 * 5) / 7800 above the foot.
    inertia = 12 * 150**3 / 12 + 600 * 10**3 / 12 + 1800 * 6000 / 7800 * 80**2
    found = run("section", "FB150x12", "--plate", "600x10", "--json").json
    assert found["neutral_axis_mm"] == pytest.approx(105000 / 7800)
    assert found["inertia_cm4"] == pytest.approx(inertia / 1e4)
    assert found["modulus_flange_cm3"] == pytest.approx(inertia / (150 - 105000 / 7800) / 1e3)


def test_barge_stiffener_has_the_published_modulus():
    # "About 231 cm3" is for sharp corners, as the built angle of the same size has.
    assert hullsmith.section_properties("L118x12+130x12", (725, 8)).modulus == pytest.approx(231e3, rel=0.005)


def test_the_shell_idealisation_of_a_bulb_keeps_area_and_centroid():
    height, web, (heel, toe), flange = thin_walled(parse_profile("HP200x10"))
    assert height * web + (toe - heel) * flange == pytest.approx(2565.9, rel=1e-4)
    assert (web * height**2 / 2 + (toe - heel) * flange * height) / 2565.9 == pytest.approx(119.58, rel=1e-4)
