"""Records for the tests of the report's formats."""

import functools
from dataclasses import replace

import numpy as np

from engine import Plant, TransferFunction, tune, tune_block
from engine.blocks.current import judge_current
from engine.reports.curves import record_curves
from engine.reports.record import ModelFit, Record

PLANTS = {
    "lags": Plant(K=-0.6, T=10, a=0.2, L=5),
    "integrating": Plant(K=9e-6, T=3600, L=2500, integrating=True),
    "inverse response": TransferFunction([-1, 1], [1, 3, 3, 1], L=0.5),
}


@functools.cache
def bare(kind="lags"):
    """No block, no current tuning and no fit."""
    tuning = tune(PLANTS[kind], ms=1.6)
    return Record(tuning, "", record_curves(tuning))


@functools.cache
def full(gain=1.2):
    """A DeltaV loop whose block holds this gain today."""
    sheet = tune_block(
        PLANTS["lags"], "deltav", 1.6, {"Jdi": 0.3}, time_unit="min", pv_span=80, out_span=100
    )
    current = judge_current(sheet.tuning.request, sheet.target, {"GAIN": gain, "RESET": 500})
    time = np.linspace(0, 90, 5000)
    curve = 50 - 6 * (1 - np.exp(-np.maximum(time - 15, 0) / 10))
    data = curve + np.random.default_rng(1).normal(0, 0.1, len(time))
    output = 40 + 10.0 * (time > 10)
    fit = ModelFit("second-order", 94.26, "bump.csv", time, data, curve, output, ("One step.",))
    curves = record_curves(sheet.tuning, current)
    return Record(sheet.tuning, "min", curves, "TIC-101", "After cleaning.", sheet, current, fit)


def with_text(text):
    """A record with `text` wherever a user can put it."""
    record = full()
    sheet, current = record.sheet, record.current
    block = replace(sheet.target.block, title=text[:2000], notes=(text[:2000],))
    rows = [(replace(each.rows[0], name=text), *each.rows[1:]) for each in (sheet, current)]
    return replace(
        record,
        tag=text,
        remarks=text,
        sheet=replace(sheet, rows=rows[0], target=replace(sheet.target, block=block)),
        current=replace(current, rows=rows[1]),
        fit=replace(record.fit, source=text),
    )
