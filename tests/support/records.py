"""Tuned loops for the tests of the report's formats."""

import functools
from dataclasses import replace

import numpy as np

from engine import Loop, Plant, TransferFunction, tune, tune_loop
from engine.blocks.library import find_block
from engine.export.writers import WRITERS
from engine.model.notes import argument, info
from engine.reports.report import report_on
from engine.workflow.fitted import FittedModel
from engine.workflow.kept_trend import KeptTrend

PLANTS = {
    "lags": Plant(K=-0.6, T=10, a=0.2, L=5),
    "integrating": Plant(K=9e-6, T=3600, L=2500, integrating=True),
    "inverse response": TransferFunction([-1, 1], [1, 3, 3, 1], L=0.5),
}


def compose(tuned):
    return report_on(tuned, argument)


def written(suffix, tuned):
    return WRITERS[suffix](compose(tuned))


@functools.cache
def bare(kind="lags"):
    """No block, no current tuning and no fit."""
    return tune(PLANTS[kind], ms=1.6)


@functools.cache
def full(gain=1.2):
    """A DeltaV loop whose block holds this gain today."""
    time = np.linspace(0, 90, 5000)
    curve = 50 - 6 * (1 - np.exp(-np.maximum(time - 15, 0) / 10))
    data = curve + np.random.default_rng(1).normal(0, 0.1, len(time))
    output = 40 + 10.0 * (time > 10)
    trend = KeptTrend(
        "bump.csv", "min", (), "fit", "", "", "", time, output, data, None, time, data, curve
    )
    fit = FittedModel(
        PLANTS["lags"], "second-order", 94.26, (info("step-used", "One step."),), trend=trend
    )
    spans = {"time_unit": "min", "block": "deltav", "pv_span": 80, "out_span": 100}
    words = {"tag": "TIC-101", "remarks": "After cleaning."}
    return tune_loop(
        Loop(fit, 1.6, {"Jdi": 0.3}, current={"GAIN": gain, "RESET": 500}, **spans, **words)
    )


def with_text(text):
    """A tuned loop with `text` wherever a user can put it."""
    loop, block = full().loop, find_block("deltav")
    fit = replace(loop.fit, trend=replace(loop.fit.trend, name=text))
    block = replace(block, title=text[:2000], notes=(text[:2000],))
    tuned = tune_loop(replace(loop, plant=fit, block=block, tag=text, remarks=text))
    sheet, current = (
        replace(each, rows=(replace(each.rows[0], name=text), *each.rows[1:]))
        for each in (tuned.sheet, tuned.current)
    )
    return replace(tuned, sheet=sheet, current=current)
