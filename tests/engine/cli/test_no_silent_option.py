"""An option that has no effect is refused or named in a note, and every answer has `messages`."""

import pytest

from tests.support.reference import TESTS

BOOK = "-K 0.6 -T 10 -a 0.2 -L 5"
MATRIX = TESTS / "samples" / "matrix-1.json"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "option"),
    [
        (f"front {BOOK} --pi --travel --method nbi", "--method"),
        (f"front {BOOK} --pi --travel --method ennc", "--method"),
        (f"front {BOOK} --pi --travel --two-costs", "--two-costs"),
        (f"front {BOOK} --pi --travel --subproblems 9", "--subproblems"),
        (f"tune {BOOK} --pi --no-polish", "--no-polish"),
        (f"tune {BOOK} --block matlab --pv-span 9", "PV span"),
        (f"tune {BOOK} --block deltav --time-unit s --current GAIN=1;RESET=9;FORM=1", "FORM"),
        (f"goal {BOOK} --block matlab --out-span 9", "output span"),
        ("fopid -K 1 -T 1 -L 1 --seed 4", "--seed"),
    ],
)
def test_an_option_with_no_effect_is_named(moot, words, option):
    assert any(option in note for note in moot(f"{words} --json").json["notes"])
    assert option in moot(words).out


@pytest.mark.parametrize("option", ["--ms", "-a", "--scan", "--block", "--pick", "--noise"])
def test_an_empty_option_is_refused(moot, option):
    assert moot("tune -K 1 -T 9 -L 2", option, "").status == 2


def test_a_cost_that_the_other_limits_hold_at_its_worst_is_warned_of(moot, tmp_path):
    report = tmp_path / "report.html"
    content = moot(f"tune {BOOK} --jdi 0 --jr 0 --json --report", report).json
    (message,) = content["messages"]
    assert (message["code"], message["level"]) == ("main-cost-held", "warning")
    assert content["degradation"]["Jr"] > 0.99
    assert message["text"] in report.read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "tune -K 1 -T 9 -L 0",
        "evaluate -K 1 -T 9 -L 2 --kp -1 --ti 9",
        "front -K 1 -T 9 -L 0 --pi",
        "compare -K 1 -T 9 -L 2 --pi --scan 1",
        "goal -K 1 -T 9 -a 2 -L 2",
        "fopid -K 1 -T 9 -a 0.5 -L 2",
        "simulate --process van-de-vusse --kp 1 --ti 1",
        f"multiloop {MATRIX} --evaluations 300 --block deltav",
        f"identify {TESTS / 'trends' / 'made' / 'spikes.csv'}",
    ],
    ids=lambda words: words.split()[0],
)
def test_messages_are_the_notes_with_their_codes(moot, words):
    content = moot(f"{words} --json").json
    assert content["notes"] == [message["text"] for message in content["messages"]] != []
    for message in content["messages"]:
        assert message["code"]
        assert message["level"] in ("info", "warning", "danger")
        assert not {"`", "$"} & set(message["text"])
