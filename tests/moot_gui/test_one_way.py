"""One loop gives the same numbers and the same notes through every front end."""

import csv
import json

import pytest
from PySide6.QtWidgets import QApplication

from engine import Loop, Plant, identify_file, load_loop, save_loop, tune_batch, tune_loop
from moot_gui.terms import shown
from tests.moot_gui.conftest import PATIENCE_MS
from tests.support.trends import inverse_response

BLOCK = "--block deltav --pv-span 150 --out-span 100 --scan 0.5 --ms 1.8 --jdi 0 --jr 0.5"
STATED = {"block": "deltav", "pv_span": 150, "out_span": 100, "scan": 0.5}
LIMITS, CURRENT = {"Jdi": 0, "Jr": 0.5}, {"GAIN": 0.9, "RESET": 40}
FIGURES = (
    "plant",
    "pid",
    "costs",
    "margins",
    "steps",
    "noise",
    "best",
    "worst",
    "block",
    "current",
)


def outcome(content):
    """Every figure, to the last bit, and each note's code and level."""
    notes = [(message["code"], message["level"]) for message in content["messages"]]
    return {key: content.get(key) for key in FIGURES} | {"notes": notes}


def from_window(user, folder):
    user.settle()
    user.save("json", folder / "window.json")
    content = json.loads((folder / "window.json").read_text())
    (folder / "window.json").unlink()
    return content


def take_trend(user, path):
    user.window.open_file(path)
    dialog = user.window.commands.trends.dialog
    user.qtbot.waitUntil(dialog.use_button.isEnabled, timeout=PATIENCE_MS)
    user.click(dialog.use_button)


def enter_block(user):
    user.choose_block("DeltaV")
    for name, text in (("pv_span", "150"), ("out_span", "100")):
        user.type(user.window.tuning.bar.fields[name], text)
    user.limit(scan="0.5")
    user.session.edit(ms_level=1.8)
    user.session.set_limits(LIMITS)


@pytest.fixture
def trend(tmp_path):
    return inverse_response(tmp_path / "bump.csv")


def test_a_trend_with_a_block_and_a_current_tuning(user, moot, trend, tmp_path):
    files = {name: tmp_path / f"{name}.moot" for name in ("command", "python", "window")}
    today = "--current", "GAIN=0.9 RESET=40"
    command = moot(f"tune --json {BLOCK} --data", trend, *today, "--save", files["command"]).json
    expected = outcome(command)
    assert expected["notes"][0][1] == "danger"
    assert {"inverse-response", "encoding-guessed"} <= {code for code, _ in expected["notes"]}
    assert expected["current"]["fields"]["RESET"] == 40

    loop = Loop(identify_file(trend), 1.8, LIMITS, current=CURRENT, **STATED)
    assert outcome(tune_loop(loop).to_dict()) == expected
    save_loop(files["python"], loop)

    take_trend(user, trend)
    enter_block(user)
    user.type_current(GAIN="0.9", RESET="40")
    assert outcome(from_window(user, tmp_path)) == expected
    on_screen = "\n".join([user.dangers, user.warnings, user.remarks])
    assert all(shown(note) in on_screen for note in user.tuning.notes)
    assert float(user.fields["GAIN"]) == expected["block"]["fields"]["GAIN"]
    user.window.commands.save_as.trigger()
    user.choose_file(files["window"])

    for path in files.values():
        assert outcome(moot("tune --json --loop", path).json) == expected
        assert outcome(tune_loop(load_loop(path)).to_dict()) == expected
        user.window.open_file(path)
        assert user.window.document.path == path
        assert outcome(from_window(user, tmp_path)) == expected


def test_a_typed_plant_with_a_block_through_a_batch_too(user, moot, tmp_path):
    plant = {"K": "-2", "T": "5", "a": "4", "L": "0"}
    words = " ".join(f"-{name} {text}" for name, text in plant.items())
    expected = outcome(moot(f"tune --json {words} {BLOCK} --time-unit s --noise 0.3").json)
    assert {"lags-swapped", "too-nervous"} <= {code for code, _ in expected["notes"]}

    loop = Loop(Plant(-2, 5, 4, 0), 1.8, LIMITS, time_unit="s", noise=0.3, **STATED)
    assert outcome(tune_loop(loop).to_dict()) == expected

    sheet, saved = tmp_path / "loops.csv", tmp_path / "out.csv"
    sheet.write_text("tag,K,T [s],a,L,noise\nFIC-1,-2,5,4,0,0.3\n")
    (row,) = moot(f"batch --json {BLOCK}", sheet, "-o", saved).json["rows"]
    assert outcome(row) == expected
    (cells,) = csv.DictReader(saved.read_text("utf-8-sig").splitlines())
    assert float(cells["deltav: GAIN [%/%]"]) == expected["block"]["fields"]["GAIN"]
    assert "the column “max kp”" in cells["notes"]
    (row,) = tune_batch(sheet, ms=1.8, jdi=0, jr=0.5, **STATED).rows
    assert outcome(row.to_dict()) == expected

    user.session.edit(**plant, time_unit="s")
    enter_block(user)
    user.limit(noise="0.3")
    assert outcome(from_window(user, tmp_path)) == expected


def test_each_front_end_words_a_remedy_in_its_own_terms(user, moot, trend):
    def remedy(messages):
        (text,) = (each["text"] for each in messages if each["code"] == "encoding-guessed")
        return text.rpartition(" set ")[2]

    content = moot("tune --json --data", trend).json
    assert remedy(content["messages"]) == remedy(content["identification"]["messages"])
    assert remedy(content["messages"]) == "--encoding."
    assert remedy(identify_file(trend).to_dict()["messages"]) == "`encoding`."
    take_trend(user, trend)
    assert "set “Encoding”." in user.remarks


@pytest.mark.parametrize("method", ["goal", "fopid"])
def test_a_workspace_carries_the_models_warnings(user, trend, tmp_path, method):
    take_trend(user, trend)
    space = user.window.methods.open(method)
    user.qtbot.waitUntil(lambda: not space.work.busy, timeout=PATIENCE_MS)
    codes = {note.code for note in space.work.result.notes}
    assert {note.code for note in identify_file(trend).notes} < codes
    assert "unstable-on-rival-model" in codes
    assert "on it this tuning is unstable" in space.card.notes.faults.text()
    space.copy.trigger()
    assert "Danger: Another model fits the trend better" in QApplication.clipboard().text()


def test_a_held_weight_is_shown_and_can_be_freed(user, moot, tmp_path):
    path = tmp_path / "held.moot"
    moot("tune -K 1 -T 9 -L 3 --block deltav --time-unit s --weight 0.25 --save", path)
    user.window.open_file(path)
    box = user.window.tuning.bar.weights
    assert (user.tuning.pid.beta, box.isVisible(), box.currentText()) == (0.25, True, "β = 0.25")
    user.choose(box, "free")
    assert user.tuning.pid.beta > 0.5


def test_an_unnamed_unit_of_time_is_warned_of_until_it_is_chosen(user, tmp_path):
    take_trend(user, inverse_response(tmp_path / "bump.csv", time="Time"))
    user.choose_block("DeltaV")
    assert "The block's fields assume" in user.warnings
    user.choose(user.window.tuning.bar.units, "seconds")
    assert "assume" not in user.warnings.replace("assumed", "")
