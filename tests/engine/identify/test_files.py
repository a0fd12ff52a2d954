"""Whole files: the made trends, the example, and measured trends where they are at hand."""

import json
from pathlib import Path

import pytest

from engine import InputError, Plant
from engine.identify.identify import identify_file
from engine.reading import ReadOptions
from tests.engine.identify import example
from tests.engine.identify.bench import slowness
from tests.engine.reading.bump import lines

MADE = Path(__file__).parents[2] / "trends" / "made"
MEASURED = Path(__file__).parents[4] / "shared" / "trends" / "measured"
LISTED_AS = {
    "first-order": "first_order",
    "second-order": "second_order",
    "integrating": "integrating_lag_drift",
}


def cases(folder):
    listing = folder / "expected.json"
    listed = json.loads(listing.read_text(encoding="utf-8")) if listing.exists() else {}
    return [pytest.param(folder / name, expected, id=name) for name, expected in listed.items()]


@pytest.mark.slow
@pytest.mark.parametrize(("path", "expected"), cases(MADE))
def test_a_made_trend_gives_its_process_or_its_refusal(path, expected):
    tags = dict(zip(("input", "output"), expected["input_output"] or (), strict=False))
    if expected["plant"] is None:
        with pytest.raises(InputError, match=f"does not {path.stem[3:7]}"):
            identify_file(path, **tags)
        return
    found, plant = identify_file(path, **tags), Plant(**expected["plant"])
    assert [found.plant.K, slowness(found.plant)] == pytest.approx(
        [plant.K, slowness(plant)], rel=0.05
    )
    assert (found.plant.integrating, found.warnings) == (plant.integrating, ())


@pytest.mark.slow
@pytest.mark.parametrize(("path", "expected"), cases(MEASURED))
def test_a_measured_trend_fits_as_well_as_listed(path, expected):
    found = identify_file(
        path,
        **{part: expected[part] for part in ("time", "input", "output")},
        sample_time=None if expected["time"] else 0.1,
        input_before=0 if expected["input_before_first_row"] == 0 else None,
    )
    assert LISTED_AS[found.model] in expected["fit"]
    assert found.plant.integrating == ("integrating" in expected["fit"])
    for candidate in found.candidates:
        if listed := expected["fit"].get(LISTED_AS[candidate.model]):
            assert candidate.fit_percent >= listed["fit_percent"] - 1


def test_a_keyword_overrides_the_options_and_leaves_the_rest(tmp_path):
    path = tmp_path / "bump.csv"
    path.write_text("\n".join(lines(lambda t, u, y: f"{t};{u};{y}", "t;OP;PV")))
    options = ReadOptions(separator=",", time_format="min")
    with pytest.raises(InputError, match="`separator`"):
        identify_file(path, options=options)
    assert identify_file(path, options=options, separator=";").time_unit == "min"
    assert identify_file(path, time_format="h").time_unit == "h"


@pytest.mark.parametrize("field", ["encoding", "separator", "decimal", "date_order", "time_format"])
def test_a_bad_reading_option_is_named_in_the_callers_terms(field):
    with pytest.raises(InputError) as caught:
        identify_file(example.PATH, **{field: "$odd"})
    assert caught.value.field == field
    assert caught.value.worded(str.upper).startswith(f"'$odd' is not allowed. {field.upper()} must")


def test_the_answer_has_the_gravest_note_first_and_in_the_callers_terms(tmp_path):
    path = tmp_path / "bump.csv"
    path.write_text("\n".join(lines(lambda t, u, y: f"{t},{u},{y}", "t,a,b")))
    answer = identify_file(path, end=100, model="first-order").to_dict(str.upper)
    assert [(each["code"], each["level"]) for each in answer["messages"]] == [
        ("not-settled", "warning"),
        ("columns-guessed", "info"),
    ]
    assert answer["notes"][1].endswith("set INPUT and OUTPUT.")


def test_the_example_is_the_stated_process():
    assert example.PATH.read_text() == example.example_text()
    found = identify_file(str(example.PATH))
    assert found.plant.to_dict() == pytest.approx(example.PLANT.to_dict(), rel=0.03)
    assert found.noise == pytest.approx(example.NOISE, rel=0.1)
    assert (found.time_unit, found.sample_time, found.warnings) == ("s", example.SAMPLE_TIME, ())
