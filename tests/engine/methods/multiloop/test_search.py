from dataclasses import replace

import numpy as np
import pytest

from engine import tune_multiloop
from engine.methods.multiloop.limits import MultiloopLimits
from engine.methods.multiloop.results import NoTuning
from engine.methods.multiloop.search import design
from engine.model.errors import InputError
from tests.support.matrices import FOUR, THREE, WOOD_BERRY, dense_peaks, matrix_of, rightmost_pole


def check_front(found, every):
    """Every point is undominated and inside the limits; some are checked by slow calculations."""
    costs, matrix, count = found.objectives, found.matrix, len(found.matrix)
    assert costs.shape == (len(found.front), 3 * count + 1)
    no_worse = np.logical_and.reduce([column[:, None] <= column for column in costs.T])
    assert no_worse.sum() == len(costs)
    assert not any(loops.breaches(found.limits) for loops in found.front)
    for loops in found.front[::every]:
        assert rightmost_pole(matrix, loops.Kp, loops.Ti, nodes=12) < 0
        Ms, Mp, Lcm = dense_peaks(matrix, loops.Kp, loops.Ti, points=10_000)
        assert ((Ms > 1.1999) & (Ms < 2.0001) & (Mp < 1.5001)).all()
        assert Lcm < 2 * count + 1e-3


def rescaled(time, rows, columns):
    return matrix_of(
        [
            [(g.K * rows[i] * columns[j], g.T * time, g.L * time) for j, g in enumerate(row)]
            for i, row in enumerate(WOOD_BERRY.G)
        ]
    )


@pytest.mark.slow
def test_wood_berry_gives_as_many_points_as_the_paper_over_25_seeds():
    runs = [design(WOOD_BERRY, seed=seed) for seed in range(25)]
    assert np.median([len(run.front) for run in runs]) >= 153
    for run in runs:
        assert run.evaluations == 6000
        check_front(run, every=400)
        Kp, Ti = (np.array([getattr(loops, name) for loops in run.front]) for name in ("Kp", "Ti"))
        assert (abs(Kp) * (1 + np.array([1, 3]) / Ti) <= [2.1, 0.4222]).all()
    picks = np.median([(*run.front[0].Kp, *run.front[0].Ti) for run in runs], axis=0)
    assert picks == pytest.approx([0.4245, -0.0397, 15.6135, 7.0977], rel=0.25)


@pytest.mark.slow
@pytest.mark.parametrize("matrix", [THREE, FOUR], ids=["3 x 3", "4 x 4"])
def test_larger_plants(matrix):
    found = design(matrix)
    assert len(found.front) >= 153
    check_front(found, every=30)
    assert found.blt.loops.Lcm == pytest.approx(2 * len(matrix))


def test_the_picks_have_the_least_norms():
    found = design(WOOD_BERRY, evaluations=500)
    scaled = (found.objectives - found.objectives.min(axis=0)) / np.ptp(found.objectives, axis=0)
    for norm, order in (("1", 1), ("2", 2), ("infinity", np.inf)):
        heights = np.linalg.norm(scaled, order, axis=1)
        assert found.pick(norm) == heights.argmin()
        assert found.level_of(found.front[7], norm) == pytest.approx(heights[7])


def test_units_change_nothing():
    usual = design(WOOD_BERRY, evaluations=300).front[0]
    other = design(rescaled(6e7, (1e9, 1e-6), (1e-12, 50)), evaluations=300).front[0]
    assert np.multiply(other.Kp, (1e-3, 5e-5)) == pytest.approx(usual.Kp)
    assert np.divide(other.Ti, 6e7) == pytest.approx(usual.Ti)


def test_a_plant_much_faster_than_its_time_unit_has_a_front():
    found = design(rescaled(1e-9, (1, 1), (1, 1)), evaluations=1500)
    assert len(found.front) > 100
    assert "smaller unit" in found.notes[0]


def test_a_missing_dead_time_is_stood_in_for_unless_the_scan_gives_one():
    matrix = matrix_of([[(1, 10, 0), (0.3, 10, 0)], [0, (1, 10, 2)]])
    assert "G11: The dead time L = 0" in design(matrix, evaluations=100).notes[0]
    scanned = design(matrix, scan=1, evaluations=100).matrix
    assert [g.L for _, _, g in scanned.entries()] == [0.5, 0.5, 2.5]


def test_with_nothing_feasible_it_says_what_to_relax():
    strong = matrix_of([[(1, 10, 1), (5, 10, 1)], [(-5, 10, 1), (1, 10, 1)]])
    with pytest.raises(NoTuning, match="Relax the least Ms") as refusal:
        design(strong, evaluations=1500)
    assert design(strong, replace(MultiloopLimits(), **refusal.value.relax), evaluations=1500).front


@pytest.mark.parametrize("bad", [{"seed": -1}, {"seed": 0.5}, {"evaluations": 1e9}, {"scan": -1}])
def test_bad_settings_are_refused(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        tune_multiloop(WOOD_BERRY.G, **bad)
