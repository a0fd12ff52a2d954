import numpy as np
import pytest

from engine.pareto.spmode import spmode

LOWER, UPPER = np.zeros(3), np.ones(3)


def outside_the_sphere(points):
    """The front is the unit sphere's part in the positive octant."""
    return points, np.maximum(1 - np.linalg.norm(points, axis=1), 0)


def test_it_finds_a_concave_front_on_a_constraint():
    found = spmode(outside_the_sphere, LOWER, UPPER, arcs=8)
    radius = np.linalg.norm(found.costs, axis=1)
    assert 40 <= len(radius) <= 8**2 + 3
    assert radius.min() >= 1
    assert np.median(radius) < 1.01
    assert found.costs.min(axis=0).max() < 0.01
    assert ((found.points >= LOWER) & (found.points <= UPPER)).all()
    assert (found.costs[:, None] <= found.costs).all(axis=2).sum() == len(radius)


def test_the_seed_decides_the_result_and_the_budget_is_kept():
    sizes = []

    def counted(points):
        sizes.append(len(points))
        return outside_the_sphere(points)

    first, again, other = (
        spmode(counted, LOWER, UPPER, seed=seed, evaluations=333) for seed in (1, 1, 2)
    )
    assert sum(sizes) == 3 * 333 == 3 * first.evaluations
    assert np.array_equal(first.points, again.points)
    assert not np.array_equal(first.points, other.points)


def test_a_start_is_kept_when_nothing_else_is_feasible():
    def needle(points):
        return points, (points != 0.25).any(axis=1) * 1.0

    found = spmode(needle, LOWER, UPPER, evaluations=200, starts=np.full((1, 3), 0.25))
    assert found.points.tolist() == [[0.25] * 3]


def test_with_nothing_feasible_it_names_the_nearest_point():
    found = spmode(lambda x: (x, 1 + abs(x - 0.3).sum(axis=1)), LOWER, UPPER, evaluations=2000)
    assert found.points.shape == (0, 3)
    assert found.nearest == pytest.approx([0.3] * 3, abs=0.01)


def test_costs_that_are_not_numbers_are_never_kept():
    def holed(points):
        return np.where(points[:, :1] < 0.5, np.nan, points), np.zeros(len(points))

    assert spmode(holed, LOWER, UPPER, evaluations=500).points[:, 0].min() >= 0.5


def test_progress_cancels_by_raising():
    told = []

    def progress(share):
        told.append(share)
        if share >= 150 / 6000:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        spmode(outside_the_sphere, LOWER, UPPER, progress=progress)
    assert told == [50 / 6000, 100 / 6000, 150 / 6000]
