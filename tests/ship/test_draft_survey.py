"""A draft survey, against published figures and the closed forms of a box."""

import csv
import json

import pytest
from pytest import approx

import keelwatch
from rig import cli, loaded, paper, ships
from rig.loaded import cargo, tank
from rig.needs import data

pytestmark = pytest.mark.filterwarnings("ignore::keelwatch.InputWarning")
PER_METRE = 2050  # t, for the box in sea water


def marks(fwd, mid, aft, density=1.025):
    drafts = zip(("--fwd", "--mid", "--aft"), (fwd, mid, aft), strict=True)
    pairs = ((name, each if isinstance(each, tuple) else (each, each)) for name, each in drafts)
    return [*(f"{name}={p},{s}" for name, (p, s) in pairs), "--density", density]


def survey(ship, *drafts, more=(), density=1.025):
    return cli.answer("draft-survey", ship, *marks(*drafts, density), *more)


def said(found, part="doubted"):
    return " | ".join(found["verdict"][part])


def booklet(folder, columns, extra="", length=100, ship=""):
    """Level hydrostatics alone. Each column is a function of the draft."""
    columns = {"draft_m": float, "km_m": lambda t: t / 2 + 400 / 12 / t} | columns
    rows = ([f"{value(n / 4):.4f}" for value in columns.values()] for n in range(8, 41))
    ships.write(folder, "\n".join(map(",".join, [list(columns), *rows])), "table.csv")
    text = f"[ship]\nlpp_m = {length}\nbreadth_m = 20\ndepth_m = 12\n{ship}"
    return ships.write(folder, f'{text}[booklet]\nhydrostatics = "table.csv"\n{extra}')


def sofia(folder, level, extra=""):
    with data("sofia/hydrostatics.csv").open() as file:
        rows = [row for row in csv.reader(file) if not level or row[0] in ("trim_m", "0.0")]
    ships.write(folder, "\n".join(map(",".join, rows)), "table.csv")
    tables = f'hydrostatics = "table.csv"\nmoment_to_trim = "{data("sofia/moment_to_trim.csv")}"\n'
    return ships.write(folder, f"{ships.SOFIA}[booklet]\n{tables}{extra}")


def test_the_worked_example_of_sofias_first_condition(tmp_path):
    found = survey(sofia(tmp_path, level=True), 7.289, 7.996, 8.703)
    keys = "table_displacement_t", "first_trim_correction_t", "second_trim_correction_t"
    assert [found[key] for key in keys] == approx([14_119.0, 63.8, 11.6], abs=0.06)
    assert found["displacement_t"] == approx(14_194.4, abs=0.06)
    assert found["verdict"]["result"] == "met"


@pytest.mark.parametrize("level", [True, False])
@pytest.mark.parametrize("at_marks", [True, False])
@pytest.mark.parametrize("number", [1, 3])
def test_sofias_approved_displacements(number, at_marks, level, tmp_path):
    approved = json.loads(data(f"sofia/condition_{number}_results.json").read_text())
    fwd, aft = (approved[f"draft_{end}{'_marks' * at_marks}_m"] for end in ("fwd", "aft"))
    mid = approved["draft_aft_m"] - approved["trim_m"] * (65.61 / 130.5 if at_marks else 0.5)
    placed = "[marks]\nfwd_x_m = 129.5\nmid_x_m = 65.61\naft_x_m = 4.8\n" * at_marks
    found = survey(sofia(tmp_path, level, placed), fwd, mid, aft)
    assert found["displacement_t"] == approx(approved["displacement_t"], rel=2e-4)
    assert (found["first_trim_correction_t"] != 0) == level


def test_marks_are_reduced_to_the_perpendiculars_as_in_dibbles_example(tmp_path):
    placed = "[marks]\nfwd_x_m = 168.185\nmid_x_m = 84\naft_x_m = 6.0\n"
    ship = booklet(tmp_path, {"displacement_t": lambda t: 3485 * t}, placed, 170)
    found = survey(ship, 6.35, 7.2, 7.88)
    drafts = [found[at]["corrected_m"] for at in ("fwd", "mid", "aft")]
    assert drafts == approx([6.333, 7.2 - 1.53 / 162.185, 7.937], abs=5e-4)


@pytest.mark.parametrize(("trim", "sag"), [(0, 0), (1.2, 0.06), (-0.4, -0.09), (3.6, 0)])
def test_a_bent_and_trimmed_box_in_brackish_water(trim, sag, tmp_path):
    """The mean of means counts 3/4 of a sag."""
    found = survey(ships.box_file(tmp_path), 5 - trim / 2, 5 + sag, 5 + trim / 2, density=1.01)
    assert found["displacement_t"] == approx(2000 * 1.01 * (5 + 0.75 * sag), abs=0.02)
    assert (found["trim_m"], found["sag_m"]) == approx((trim, sag))


@pytest.mark.parametrize("placed", ["", "[marks]\nfwd_x_m = 100\naft_x_m = 0\n"])
def test_the_keel_is_taken_off_and_the_tables_own_water_is_shown(placed, tmp_path):
    extra = f"water_density_t_m3 = 1.0\n{placed}"
    columns = {"displacement_t": lambda t: 2000 * t}
    found = survey(booklet(tmp_path, columns, extra, ship="keel_thickness_m = 0.02\n"), *[5.02] * 3)
    assert (found["table_displacement_t"], found["displacement_t"]) == approx((10_000, 10_250))
    assert ("0.02 m below the baseline" in said(found, "notes")) == (not placed)


@pytest.mark.parametrize("trim", [0.8, -0.4])
@pytest.mark.parametrize("centre", ["lcf_m", "lcb_m", None])
def test_the_first_correction_with_whatever_the_tables_have(centre, trim, tmp_path):
    columns = {"displacement_t": lambda t: 1800 * t} | ({centre: lambda t: 47} if centre else {})
    found = survey(booklet(tmp_path, columns), 5 - trim / 2, 5, 5 + trim / 2)
    assert found["displacement_t"] == approx(1800 * (5 + 0.03 * trim * bool(centre)))
    assert ("first trim correction is left out" in said(found)) == (centre is None)
    assert found["second_trim_correction_t"] is None and "no MCT" in said(found, "notes")


@pytest.mark.parametrize("sides", [(4.9, 5.1), (5.1, 4.9)])
def test_a_list_adds_weight_where_the_sides_flare(sides, tmp_path):
    columns = {"displacement_t": lambda t: 1.025 * (1500 * t + 20 * t * t)}
    columns["waterplane_area_m2"] = lambda t: 1500 + 40 * t
    found = survey(booklet(tmp_path, columns), 5, sides, 5)
    assert found["list_correction_t"] == approx(6 * 0.2 * (0.41 * 0.2), abs=0.005)
    assert f"0.6° to {'starboard' if sides[1] > 5 else 'port'}" in said(found)


@pytest.mark.parametrize(
    ("drafts", "density", "more", "words"),
    [
        (((5, 5.5), 5.2, 5.2), 1.025, "--laden", "forward drafts, 5.00 and 5.50 m, do not fit"),
        ((5, (4.93, 5.07), (5.07, 4.93)), 1.025, "--laden", "aft drafts"),
        ((5, 4.8, 5), 1.025, "--laden", "hog of 0.20 m is large"),
        ((5, 6, 5), 1.025, "--laden", "no hull has a sag of 1.00 m"),
        ((5.5, 5, 4.5), 1.025, "--laden", "the right way round"),
        ((3.8, 5, 6.2), 1.025, "--laden", "2.40 m by the stern"),
        ((5, 5, 5), 1.052, "--laden", "unusual"),
        ((10, 10, 10), 1.025, "--laden", "may be in feet"),
        ((2, 2, 2), 1.025, "--deduct=fuel=60", "the constant is negative, -60.0 t"),
        ((2.4, 2.4, 2.4), 1.025, "--deduct=fuel=20", "800.0 t is very large for a constant"),
        ((5, 5, 5), 1.025, "--empty", "a constant of 6,150.0 t is very large"),
    ],
)
def test_a_slip_is_doubted(drafts, density, more, words, tmp_path):
    ship = loaded.ship_file(tmp_path)
    found = survey(ship, *drafts, more=[more], density=density)
    assert words in said(found) and found["quality"] == "doubtful"
    assert cli.keelwatch("draft-survey", ship, *marks(*drafts, density), more, "--strict").code == 1


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("ballast=1490 fuel=240 water=900 sludge=900", ""),
        ("ballast=1550", "1,550.0 t of ballast is more than the ballast tanks hold, 1,476.0 t"),
        ("hfo=200 diesel=60", "260.0 t of fuel is more than the fuel tanks hold, 232.8 t"),
    ],
)
def test_more_than_the_tanks_hold_is_doubted(typed, words, tmp_path):
    """The box has 1,440 m³ for ballast, 240 m³ for fuel, and no tank for water."""
    more = ["--laden", *(f"--deduct={each}" for each in typed.split())]
    assert said(survey(loaded.ship_file(tmp_path), 6, 6, 6, more=more)) == words


def test_more_than_the_deadweight_is_doubted(tmp_path):
    more = ["--deduct=slops=6000", "--deduct=water=4300"]
    found = survey(loaded.ship_file(tmp_path), 7, 7, 7, more=more)
    assert "10,300.0 t, are more than the deadweight of 10,250.0 t" in said(found)
    stated = booklet(tmp_path, {"displacement_t": lambda t: 2000 * t}, ship="deadweight_t = 9000\n")
    assert "deadweight of 9,000.0 t" in said(survey(stated, 7, 7, 7, more=more))


def test_an_ordinary_survey_is_not_doubted(tmp_path):
    found = survey(
        loaded.ship_file(tmp_path), (5.41, 5.44), (5.99, 6.08), (6.5, 6.57), density=0.997
    )
    assert found["verdict"]["result"] == "met" and found["constant_t"] is None


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (marks(12.5, 12.5, 12.5), "never extrapolated"),
        (marks(0.2, 0.2, 0.2), "outside"),
        (marks(16, 16.5, 17), "Is it in feet"),
        (
            marks(5, 5, (5, 502)),
            "aft starboard draft: 502 m is far deeper than the ship. Is it in c",
        ),
        (marks(5, 5, 5, 1025), "--density"),
        (marks(5, (5, "nan"), 5), "--mid"),
        ([*marks(5, 5, 5), "--fwd", "5,20,5,22"], "--fwd: it needs two drafts, and has 4"),
        ([*marks(5, 5, 5), "--deduct", "900"], "ballast=1200.5"),
        ([*marks(5, 5, 5), "--deduct", "fuel=-1"], "--deduct"),
        ([*marks(5, 5, 5), "--deduct", "fuel=1", "--deduct", "Fuel=2"], "twice"),
        ([*marks(5, 5, 5), "--deduct", "fuel=90000"], "more than the ship's 10,250.0 t"),
        ([*marks(5, 5, 5), "--empty", "--laden"], "cannot both hold"),
    ],
)
def test_what_cannot_be_is_refused(options, words, tmp_path):
    assert words in cli.refusal("draft-survey", ships.box_file(tmp_path), *options)


def test_tables_that_are_estimated_doubted_or_absent(tmp_path):
    size = {"lpp_m": 100, "breadth_m": 20}
    bare = ships.plain_file(tmp_path, **size)
    assert "hydrostatics" in cli.refusal("draft-survey", bare, *marks(5, 5, 5))
    size |= {"depth_m": 12, "design_draft_m": 7, "block_coefficient": 0.8}
    assert "only estimated" in said(survey(ships.plain_file(tmp_path, **size), 5, 5, 5))
    asking = ships.plain_file(tmp_path, "[draft_survey]", **size)
    assert "own hydrostatics" in cli.refusal("check", asking)
    assert "dock" in cli.refusal("check", ships.write(tmp_path, f"{ships.DOCK}[draft_survey]"))
    mistyped = booklet(tmp_path, {"displacement_t": lambda t: 1800 * t + 300 * (t == 6)})
    assert "doubts the booklet" in said(survey(mistyped, 5, 5, 5))


@pytest.mark.parametrize(
    ("mid", "ends", "density", "over"),
    [(7.1, 7.1, 1.025, 0.1), (7.1, 7.1, 1.0, 7.1 / 1.025 - 7), (7.02, 6.92, 1.025, 0.02)],
)
def test_the_load_line_is_judged_amidships_in_sea_water(mid, ends, density, over, tmp_path):
    found = survey(ships.box_file(tmp_path), ends, mid, ends, density=density)
    assert found["over_load_line_m"] == approx(over, abs=0.001)
    assert found["overloaded"] == (over > 0) == (found["verdict"]["result"] == "fails")


def test_a_conditions_soundings_are_corrected_for_the_surveyed_trim_and_list(tmp_path):
    piped = '[[tank]]\nid = "D"\ncontents = "ballast"\nx_m = [0, 20]\ny_m = [-5, 5]\nz_m = [0, 2]\n'
    ship = loaded.ship_file(tmp_path, f"{piped}pipe_m = [0, 4]\n")
    rows = [tank("D", sounding_m=1), tank("FO", mass_t=100), cargo(30) | {"name": "Stores"}]
    more = ["--items", loaded.items_file(tmp_path, rows), "--deduct", "sludge=5"]
    found = survey(ship, 1.7, (2.15, 2.25), 2.7, more=more)
    ballast = 1.025 * 200 * (1 - 10 * 1 / 100 - 4 * 0.1 / 20)
    by_kind = {"ballast": ballast, "fuel": 100, "fresh water": 0, "other": 5}
    assert found["deducted_by_kind_t"] == approx(by_kind, abs=0.05)
    assert found["constant_t"] == approx(2.2 * PER_METRE - 4100 - ballast - 105, abs=0.05)
    assert "Stores 30.0 t" in said(found, "notes") and not said(found)
    more = ["--items", loaded.items_file(tmp_path, [tank("C1", sounding_m=0.5)])]
    doubts = said(survey(ship, 4.5, 5, 5.5, more=[*more, "--deduct", "ballast=200"]))
    assert "no correction for trim" in doubts and "counted twice" in doubts


@pytest.fixture
def first(tmp_path):
    """The box in ballast, with a constant of 50 t."""
    taken = ["--deduct=ballast=1400", "--deduct=slops=500", "--deduct=fuel=100"]
    taken += ["--time", "2026-03-01T08:00"]
    more = [*taken, "--place", "North quay", "--out", tmp_path / "first.json"]
    assert survey(loaded.ship_file(tmp_path), 2.5, 3, 3.5, more=more)["constant_t"] == approx(50)
    return tmp_path / "ship.toml", ["--first", tmp_path / "first.json"]


def test_two_surveys_give_the_cargo_on_one_signed_page(first, tmp_path):
    ship, earlier = first
    more = [*earlier, "--deduct=fuel=90", "--deduct=ballast=0", "--report", tmp_path / "form.pdf"]
    found = survey(ship, 6, 6, 6, more=more, density=1.0)
    assert found["cargo_t"] == approx(12_000 - 90 - 4150) and not said(found)
    page = paper.signed_page(tmp_path / "form.pdf", "Box: draft survey")
    words = "Cargo loaded: 7,760.0 t", "North quay", "2026-03-01 08:00", "Constant, t 50.0"
    assert paper.missing(page, *words, *paper.reasons_of(found["verdict"])[:1], "Surveyor") == []


def test_a_discharge_from_python(tmp_path):
    ship = keelwatch.Ship.load(ships.box_file(tmp_path))

    def at(draft, **more):
        drafts = dict.fromkeys(("fwd_m", "mid_m", "aft_m"), (draft, draft))
        return ship.draft_survey(**drafts, density_t_m3=1.025, **more)

    full = at(6, deduct_t={"bunkers": 100, "ballast": 0}, lightship_t=4000)
    light = at(3, deduct_t={"bunkers": 100, "ballast": 2000}, first=full)
    assert (light.cargo_t, light.constant_t) == approx((-3 * PER_METRE - 2000, 50))
    assert light.passes_strict
    assert "fuel is deducted only in the first" in at(3, first=full).reasons[-1]
    with_ballast, without = {"fuel": 9, "ballast": 5}, {"fuel": 9}
    for which, a, b in (("first", with_ballast, without), ("second", without, with_ballast)):
        (doubt,) = at(6, deduct_t=b, first=at(3, deduct_t=a)).reasons
        assert f"ballast is deducted only in the {which}" in doubt
    assert "counts as cargo" in at(3, first=at(6)).reasons[-1]


def test_a_first_survey_that_is_not_this_ships_or_not_as_it_was(first, tmp_path):
    ship, earlier = first
    second, text = [*marks(6, 6, 6), *earlier, "--deduct", "fuel=90"], ship.read_text()
    assert "also the source" in cli.refusal("draft-survey", ship, *second, "--out", earlier[1])
    late = cli.answer("draft-survey", ship, *second, "--time", "2026-02-01T08:00")
    assert "dated before the first" in said(late)
    ship.write_text(text.replace("depth_m = 12", "depth_m = 12\nkeel_thickness_m = 0.01"))
    assert "was 6,150.0 t when it was kept" in said(cli.answer("draft-survey", ship, *second))
    ship.write_text(text.replace('"Box"', '"Sister"'))
    assert "a survey of Box (100 × 20 m), and not of Sister" in cli.refusal(
        "draft-survey", ship, *second
    )
    for junk in ("[1", "[]", '{"entered": 1, "net_displacement_t": 2}'):
        earlier[1].write_text(junk)
        assert "first.json" in cli.refusal("draft-survey", ship, *second)
