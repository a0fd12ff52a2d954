import csv
import io
import json
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

from engine import Pid, evaluate, tune
from engine.export.axes import Box, Curve, Pen, plot
from engine.export.document import WIDTH, Drawing, Stroke
from engine.export.spreadsheet import as_text
from engine.model.version import __version__
from engine.workflow.fitted import FittedModel
from tests.support.records import PLANTS, bare, compose, full, with_text, written

SAMPLES = Path(__file__).parents[2] / "samples"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.texts += [data] if data.strip() else []

    def after(self, text, count):
        start = self.texts.index(text) + 1
        return self.texts[start : start + count]


def cells(text):
    return list(csv.reader(io.StringIO(text.removeprefix("\ufeff"))))


def values(text):
    return {(item, column): value for _, item, column, value, _ in cells(text)[1:] if item}


def test_the_page_holds_the_whole_record():
    record = full()
    page = Page(written("html", record))
    assert page.after("GAIN", 3) == ["1.2", str(record.sheet.fields["GAIN"]), "%/%"]
    assert page.after("Fit to the data, %", 1) == ["94.3"]
    assert page.after("Ms at most", 1) == ["1.6"]
    sheet = record.sheet
    said = (sheet.equation, sheet.direction, sheet.price_text, *sheet.remarks, "One step.")
    assert {*said, "Tuning report: TIC-101", "After cleaning.", "bump.csv"} <= set(page.texts)
    assert any(__version__ in text for text in page.texts)
    assert page.tags.count("svg") == 2


def test_the_page_refers_to_nothing_outside_it():
    html = written("html", full())
    page = Page(html)
    assert not {"script", "link", "img", "iframe", "a"} & set(page.tags)
    assert not {"src", "href"} & page.attributes
    assert not any(word in html for word in ("url(", "@import", "://"))


@pytest.mark.parametrize("column", ["Current", "New"])
def test_the_figures_are_those_of_the_fields_shown(column):
    shown = values(written("csv", full()))
    gain, reset, rate, beta, alpha = (
        float(shown[name, column]) for name in ("GAIN", "RESET", "RATE", "BETA", "ALPHA")
    )
    judged = evaluate(PLANTS["lags"], Pid(-gain * 100 / 80, reset / 60, rate / 60, beta, alpha))
    expected = {
        "Peak sensitivity, Ms": judged.costs.Ms,
        "Setpoint: IAE, Jr": judged.costs.Jr,
        "Input disturbance: IAE, Jdi": judged.costs.Jdi,
        "Phase margin": judged.margins.phase,
        "Output disturbance: output travel": judged.steps["Jdo"].total_variation,
    }
    assert {name: float(shown[name, column]) for name in expected} == pytest.approx(expected)


def test_an_unstable_current_tuning_is_named_and_not_drawn():
    record = full(gain=30)
    page = Page(written("html", record))
    assert page.after("Stable on this model", 2) == ["UNSTABLE", "yes"]
    assert page.after("Warnings and notes", 1) == [f"Warning: {record.current.notes[0]}"]
    assert "Current tuning" not in page.texts  # the legend
    assert json.loads(written("json", record))["current"]["costs"] is None


def test_a_current_tuning_in_other_fields_is_not_put_beside_the_new():
    shown = values(written("csv", replace(full(), sheet=None)))
    assert shown["GAIN", "Current"] == "1.2"
    assert ("Kp", "Current") not in shown


@pytest.mark.parametrize("kind", PLANTS)
def test_any_plant_needs_no_block_and_no_fit(kind):
    record = bare(kind)
    for text in (written("html", record), written("csv", record), written("txt", record)):
        assert PLANTS[kind].formula() in text
    assert float(values(written("csv", record))["Kp", "New"]) == pytest.approx(record.pid.Kp)
    (drawing,) = (p for s in compose(record).sections for p in s.parts if isinstance(p, Drawing))
    points = np.vstack([mark.points for mark in drawing.marks if isinstance(mark, Stroke)])
    assert ((points >= 0) & (points <= (WIDTH, drawing.height))).all()


def test_a_fit_without_its_data_has_no_plot():
    page = Page(written("html", tune(FittedModel(PLANTS["lags"], "first-order", 88))))
    assert (page.tags.count("svg"), page.after("Fitted as", 1)) == (1, ["first-order"])


def test_a_long_curve_keeps_its_spike_and_skips_its_gaps():
    time, level = np.arange(100_001.0), np.zeros(100_001)
    level[25_000], level[7] = 1, np.nan
    curve = Curve(time, level, Pen("", "#000", 1))
    points = plot(Box(0, 0, 400, 114), "", [curve], (0, 100_000))[-1].points
    assert len(points) < 2000
    assert points[points[:, 1].argmin()] == pytest.approx([100, 7])


@pytest.mark.parametrize("text", ["=1+1", "<b>x</b>", "</title><script>", "@A1", "-A1", "+A1"])
def test_text_stays_text(text):
    record = with_text(text)
    page = Page(written("html", record))
    assert page.tags.count("b") + page.tags.count("script") == 0
    assert page.texts.count(text) == 4  # the field, the block's note, the remarks and the trend
    assert json.loads(written("json", record))["tag"] == text
    table = written("csv", record)
    assert [c for row in cells(table) for c in row if c.startswith(tuple("=+-@"))] == ["-0.6"]
    assert values(table)["Tag", ""].removeprefix("'") == text


def test_no_formula_appears_under_another_separator():
    assert as_text("a;=1+1\t@b") == "a;'=1+1\t'@b"


def test_text_that_no_file_can_hold_is_replaced():
    record = with_text("a\x00\ud800\u202eb")
    for suffix in ("html", "csv", "txt"):
        assert "a\ufffd\ufffd\ufffdb".encode() in written(suffix, record).encode()


def test_json_has_every_key_of_the_command():
    record = full()
    content, plain = json.loads(written("json", record)), record.to_dict()
    assert {key: content[key] for key in plain} == plain
    assert content["block"]["fields"] == record.sheet.fields


def test_the_stored_formats_still_hold():
    def keys(content, path=()):
        items = content.items() if isinstance(content, dict) else ()
        return {path}.union(*(keys(value, (*path, key)) for key, value in items))

    stored = json.loads((SAMPLES / "report-1.json").read_text("utf-8"))
    assert keys(stored) <= keys(json.loads(written("json", full())))
    table = (SAMPLES / "report-1.csv").read_text("utf-8")
    assert cells(table)[:3] == cells(written("csv", full()))[:3]
    assert set(values(table)) <= set(values(written("csv", full())))


def test_writing_a_report_needs_no_numba():
    code = "import sys, engine.export.html, engine.reports.report; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "PySide6"} & set(loaded)


@pytest.mark.parametrize("suffix", ["html", "CSV", "json", "txt"])
def test_tune_saves_a_report(moot, tmp_path, suffix):
    path = tmp_path / f"report.{suffix}"
    words = "tune -K 2 -T 9 -L 3 --block deltav --time-unit s --json --tag FIC-7 --current"
    run = moot(words, "GAIN=0.31 RESET=9", "--report", path)
    for expected in ("FIC-7", "0.31", str(run.json["block"]["fields"]["GAIN"])):
        assert expected in path.read_text("utf-8")


def test_a_report_has_the_fit_and_never_replaces_the_trend(moot, tmp_path):
    trend, data = tmp_path / "bump.csv", (SAMPLES.parent / "trends/made/clean.csv").read_bytes()
    trend.write_bytes(data)
    assert moot("tune --data", trend, "--report", trend).status == 2
    assert trend.read_bytes() == data
    run = moot("tune --json --data", trend, "--report", tmp_path / "report.json")
    saved = json.loads((tmp_path / "report.json").read_text())
    assert saved["fit"]["fit_percent"] == run.json["identification"]["fit_percent"]
    assert set(saved["notes"]) == set(run.json["notes"])


@pytest.mark.parametrize(
    ("words", "reason"),
    [("--report a.pdf", "window"), ("--tag A", "--report"), ("--report no/a.html", "folder")],
)
def test_a_report_that_cannot_be_saved_is_refused(moot, words, reason):
    run = moot(f"tune -K 1 -T 1 -L 1 {words}")
    assert (run.status, run.out) == (2, "")
    assert reason in run.err
