"""The comparison behind the replay lets additions pass, and nothing else."""

from types import SimpleNamespace

import pytest

from tests.released.template import differences, template_of

ANSWER = {"Kp": 2.5, "rows": 3, "form": "series", "notes": ["One step."], "points": [1.0] * 40}


def passes(before, now):
    return not list(differences(template_of(before, set()), now, 1e-3))


@pytest.mark.parametrize(
    ("change", "allowed"),
    [
        ({"Kp": 2.501}, True),
        ({"notes": ["Other words.", "And more."]}, True),
        ({"messages": []}, True),
        ({"Kp": 2.51}, False),
        ({"Kp": "2.5"}, False),
        ({"Kp": None}, False),
        ({"rows": 3.0}, False),
        ({"form": "parallel"}, False),
        ({"notes": [{"text": "One step."}]}, False),
        ({"points": [1.0] * 41}, False),
        ({"points": [1.0] * 39 + [2.0]}, False),
    ],
)
def test_a_changed_value(change, allowed):
    assert passes(ANSWER, ANSWER | change) == allowed


@pytest.mark.parametrize("key", ANSWER)
def test_a_lost_key_or_attribute_fails(key):
    rest = {name: value for name, value in ANSWER.items() if name != key}
    assert not passes(ANSWER, rest)
    assert not passes(SimpleNamespace(**ANSWER), SimpleNamespace(**rest))


@pytest.mark.parametrize(
    ("function", "allowed"),
    [
        (lambda plant, ms=1.6, more=0, *, other=1, scan=0: None, True),
        (lambda plant, ms=2, *, scan=0: None, False),
        (lambda process, ms=1.6, *, scan=0: None, False),
        (lambda plant, more=0, ms=1.6, *, scan=0: None, False),
        (lambda plant, *, ms=1.6, scan=0: None, False),
        (lambda plant, ms=1.6, *, other, scan=0: None, False),
    ],
)
def test_changed_parameters(function, allowed):
    assert passes(lambda plant, ms=1.6, *, scan=0: None, function) == allowed
