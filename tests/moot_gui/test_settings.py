"""The inputs return at the next start, and no settings file stops the program."""

import json
from pathlib import Path

import platformdirs
import pytest

from moot_gui.state.settings import Settings, SettingsFile

SAMPLE = (Path(__file__).parent / "samples" / "settings-1.json").read_bytes()


def altered(**changes):
    record = json.loads(SAMPLE)
    record["inputs"] |= changes
    return json.dumps(record).encode()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "settings.json"


def test_a_file_of_format_1_opens_and_is_written_back_the_same(open_window, path):
    path.write_bytes(SAMPLE)
    user = open_window(SettingsFile(path))
    request = user.tuning.request
    assert (request.plant.K, request.ms, request.controller) == (-1.5, 1.7, "pi")
    assert request.limits == {"Jdi": 0, "Jdo": 1, "Jr": 0.9}
    assert user.state.answer.curves["pinned"].duration == 300
    user.window.close()
    later_keys = {"pages": {}}
    assert json.loads(path.read_bytes())["inputs"] == json.loads(SAMPLE)["inputs"] | later_keys


def test_even_bad_input_returns_at_the_next_start(open_window):
    first = open_window(SettingsFile.for_user())
    first.type("T", "12 min")
    first.window.close()
    second = open_window(SettingsFile.for_user())
    assert second.window.plant.fields["T"].text() == "12 min"
    assert "T must be a number" in second.window.plant.message.text()


@pytest.mark.slow
def test_inputs_are_saved_while_the_window_stays_open(open_window, path):
    user = open_window(SettingsFile(path))
    user.type("K", "42")
    user.qtbot.waitUntil(path.exists, timeout=60_000)
    assert SettingsFile(path).load().inputs.K == "42"


DAMAGED = {
    "empty": b"",
    "cut short": SAMPLE[:200],
    "binary": bytes(range(255, 0, -1)),
    "a list": b"[1]",
    "deeply nested": b"[" * 100_000,
    "no inputs": b'{"format": 1}',
    "a number for text": altered(K=3),
    "an unknown unit": altered(time_unit="weeks"),
    "a slider off its track": altered(sliders={"Jr": float("nan"), "Jdi": 0, "Jdo": 1}),
    "an unknown kind of plant": altered(kind="unstable"),
    "half a record of a trend": altered(origin={"model": "first-order"}),
    "a bad pinned tuning": altered(pinned={"Kp": 0, "Ti": 1}),
}


@pytest.mark.parametrize("content", DAMAGED.values(), ids=DAMAGED)
def test_a_damaged_file_is_set_aside(path, content):
    earlier = path.with_name("settings.damaged-1.json")
    earlier.write_text("earlier")
    path.write_bytes(content)
    file = SettingsFile(path)
    assert file.load() == Settings()
    file.save(Settings(folder="plots"))
    assert "damaged" in file.note
    assert path.with_name("settings.damaged-2.json").read_bytes() == content
    assert earlier.read_text() == "earlier"
    assert SettingsFile(path).load().folder == "plots"


def test_a_newer_file_is_left_alone(open_window, path):
    path.write_text('{"format": 2}')
    user = open_window(SettingsFile(path))
    assert "newer MOOTuning" in user.window.tuning.notes.warnings.text()
    user.type("K", "2")
    user.window.close()
    assert path.read_text() == '{"format": 2}'


def test_a_folder_that_cannot_be_written_is_only_a_warning(open_window, path):
    path.write_text("a file where the folder should be")
    user = open_window(SettingsFile(path / "settings.json"))
    user.window.save_settings()
    assert "will not be remembered" in user.window.tuning.notes.warnings.text()
    assert user.tuning.evaluation.stable

    path.unlink()
    user.type("K", "2")
    user.window.save_settings()
    assert "remembered" not in user.window.tuning.notes.warnings.text()


def test_no_home_folder(monkeypatch):
    def homeless(*_, **__):
        raise RuntimeError("Could not determine home directory.")

    monkeypatch.setattr(platformdirs, "user_config_path", homeless)
    file = SettingsFile.for_user()
    file.save(Settings(folder="plots"))
    assert file.load() == Settings()
