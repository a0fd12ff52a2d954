"""Reading and writing loop files, with no window."""

import copy
import errno
import json
import os
from dataclasses import fields, replace

import numpy as np
import pytest

from engine.model.errors import InputError
from engine.model.plant import Plant
from engine.model.transfer import TransferFunction
from engine.workflow.codec import stored_notes
from engine.workflow.loop_file import open_form, save_form
from moot_gui.state.loop import read
from tests.moot_gui.conftest import LOOP_SAMPLE

SAMPLE = LOOP_SAMPLE.read_bytes()


def unsigned(part=None, **changes):
    content = json.loads(SAMPLE)
    del content["checksum"]
    (content[part] if part else content).update(changes)
    return json.dumps(content).encode()


def assert_same(one, other):
    assert replace(one, trend=None) == replace(other, trend=None)
    for field in fields(one.trend):
        np.testing.assert_array_equal(*(getattr(x.trend, field.name) for x in (one, other)))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "loop.moot"


def test_everything_comes_back(path):
    inputs = open_form(LOOP_SAMPLE)
    trend = replace(
        inputs.trend,
        sp=inputs.trend.pv / 3,
        notes=stored_notes(["2 rows were dropped."], "info", ()),
    )
    others = (TransferFunction([-2, 1], [30, 13, 1], 1), Plant(0.1, 0, 0, 2, integrating=True))
    inputs = replace(inputs, origin=replace(inputs.origin, alternatives=others))
    inputs = replace(inputs, trend=trend, T="not a number", notes="温度\r\n\0", weight=0.0)
    save_form(path, inputs.with_page("a later page", {"x": "1,5"}))
    assert_same(open_form(path), inputs.with_page("a later page", {"x": "1,5"}))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_encodings_and_line_ends_do_no_harm(path, encoding):
    text = json.dumps(json.loads(SAMPLE), indent=1, ensure_ascii=False)
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert_same(open_form(path), open_form(LOOP_SAMPLE))


REFUSED = {
    "empty": (b"", "it is empty"),
    "a trend": (b"Time,OUT,PV\n0,1,2\n", "not a loop file"),
    "a report": (b'{"format": "mootuning-report"}', "not a loop file"),
    "deeply nested": (b"[" * 100_000, "not a loop file"),
    "cut short": (SAMPLE[:5000], "cut short"),
    "one digit changed": (SAMPLE.replace(b'"K": "0.85"', b'"K": "0.35"'), "checksum"),
    "newer": (unsigned(format_version=2, inputs=7), "newer MOOTuning"),
    "no version": (unsigned(format_version=None), "format_version"),
    "no unit of time": (unsigned(inputs={"K": "1"}), "time_unit' is missing"),
    "an unknown block": (unsigned("inputs", block="abb"), "no block named 'abb'"),
    "a short column": (unsigned("trend", pv="AAAAAAAAAAA="), "differ in length"),
}


@pytest.mark.parametrize(("content", "reason"), REFUSED.values(), ids=REFUSED)
def test_a_file_is_refused_with_the_reason(path, content, reason):
    path.write_bytes(content)
    with pytest.raises(InputError, match=reason):
        open_form(path)


@pytest.mark.slow
def test_any_wrong_value_is_refused_or_can_be_read(path):
    def places(value, trail=()):
        keys = value if isinstance(value, dict) else range(len(value))
        for key in keys:
            yield *trail, key
            if isinstance(value[key], dict | list):
                yield from places(value[key], (*trail, key))

    content = json.loads(unsigned(trend=None))
    content["inputs"]["block"] = open_form(LOOP_SAMPLE).block.to_dict()
    content = json.loads(json.dumps(content))
    wrong = [None, True, -1, 0, 1e308, 10**400, float("nan"), "", "x", "\ud800", [], [[]], {"a": 1}]
    refused = 0
    for *trail, key in places(content):
        for value in wrong:
            changed = part = copy.deepcopy(content)
            for step in trail:
                part = part[step]
            part[key] = value
            path.write_text(json.dumps(changed))
            try:
                inputs = open_form(path)
            except InputError:
                refused += 1
            else:
                reading = read(inputs)
                assert reading.job or reading.errors
    assert refused > 200


def test_what_could_not_be_opened_is_not_saved(path):
    path.write_bytes(SAMPLE)
    with pytest.raises(InputError, match=r"inputs\.pages"):
        save_form(path, open_form(path).with_page("long", {"text": "x" * 200_000}))
    assert path.read_bytes() == SAMPLE


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_save_that_fails_leaves_the_old_file_whole(path, monkeypatch, fault):
    def fail(descriptor):
        os.ftruncate(descriptor, 100)
        raise fault

    path.write_bytes(SAMPLE)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises((InputError, KeyboardInterrupt)):
        save_form(path, replace(open_form(path), K="2"))
    assert path.read_bytes() == SAMPLE
    assert list(path.parent.iterdir()) == [path]
