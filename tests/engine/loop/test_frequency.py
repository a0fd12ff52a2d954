"""Ms and stability under a fractional PID, on the kinds of plant that can rival a trend's model."""

import control
import numpy as np
import pytest

from engine import Loop, Plant, TransferFunction, tune_fopid
from engine.loop.frequency import EDGE, ms_on
from engine.methods.fopid.controller import Fopid, whole_controller
from engine.workflow.fitted import FittedModel
from tests.support import fractional
from tests.support.oracles import transfer

RIVALS = {
    "integrator and lag": Plant(0.3, 1.5, L=0.4, integrating=True),
    "integrator alone": Plant(0.5, 0, L=0.6, integrating=True),
    "inverse response": TransferFunction([-1.5, 1], [0.8, 4.2, 1], 0.3),
    "integrator with an inverse response": TransferFunction([-0.2, 0.3], [1, 1, 0], 0.3),
}


def is_stable(plant, controller):
    """Whether every pole of the closed loop, with a Padé delay, is in the left half plane."""
    loop = control.tf(*transfer(plant)) * control.tf(*control.pade(plant.L, 12))
    loop *= control.zpk(controller.zeros, controller.poles, controller.gain)
    return control.feedback(loop).poles().real.max() < 0


@pytest.mark.slow
@pytest.mark.parametrize("plant", RIVALS.values(), ids=RIVALS)
def test_ms_and_stability_agree_with_the_poles_and_a_dense_grid(plant):
    random, stable = np.random.default_rng(2), 0
    for sign in [1, 1, 1, -1] * 20:
        Kp, Ti, Td = 10 ** random.uniform([-1, -0.3, -1.5], [0.7, 1.5, 0.3])
        controller = whole_controller(Fopid(sign * Kp, Ti, Td, random.uniform(0.7, 1.4)), 1.0)
        expected = np.inf
        if is_stable(plant, controller):
            expected, stable = fractional.dense_ms(plant, controller, 50_000), stable + 1
        expected = expected if expected < EDGE else np.inf
        assert ms_on(plant, controller.at) == pytest.approx(expected, rel=1e-3)
    assert 15 < stable < 55


@pytest.mark.parametrize(
    ("rival", "codes"),
    [
        (Plant(0.05, 0, L=5, integrating=True), []),
        (Plant(0.05, 3, L=5, integrating=True), ["fragile-on-rival-model"]),
        (Plant(0.5, 3, L=5, integrating=True), ["unstable-on-rival-model"]),
        (TransferFunction([-0.5, 1], [10, 21, 1], 4), []),
        (TransferFunction([-60, 1], [320, 48, 1], 2), ["unstable-on-rival-model"]),
    ],
)
def test_a_fractional_tuning_is_cross_checked_on_such_rivals(rival, codes):
    fit = FittedModel(Plant(K=1, T=20, L=5), "first-order", 99.0, alternatives=(rival,))
    tuned = tune_fopid(Loop(fit))
    assert [note.code for note in tuned.notes if "rival" in note.code] == codes
    assert is_stable(rival, tuned.controller) == ("unstable-on-rival-model" not in codes)
