from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from engine import InputError, Pid, Plant, evaluate
from engine.model.forms import IdealPid, SeriesPid
from tests.support.oracles import dense_ms

CHECK = Pid(2, 10, 1, 0.6, 0.1)
S = 1j * np.geomspace(1e-3, 1e3, 13)

PIDS = st.builds(
    Pid,
    st.sampled_from([-3.0, 0.2]),
    st.floats(1, 50),
    st.floats(0.01, 9),
    st.floats(0, 1),
    st.floats(0.02, 0.5),
)


def test_the_published_check():
    series, ideal = SeriesPid.of(CHECK), IdealPid.of(CHECK)
    assert astuple(series) == pytest.approx(
        (1.771643, 8.858215, 1.241785, 0.677337, 0.080529), abs=1e-6
    )
    expected = (2.02, 10.1, 1.089109, 0.1, 0.594059)
    assert (ideal.Kp, ideal.Ti, ideal.Td, ideal.Tf, ideal.beta) == pytest.approx(expected, abs=1e-6)
    assert CHECK.gains() == pytest.approx((2, 0.2, 2, 0.1, 2 * 0.6))


def feedback(pid):
    """Cy, as each form defines it."""
    if isinstance(pid, IdealPid):
        return pid.Kp * (1 + 1 / (pid.Ti * S) + pid.Td * S) / (pid.Tf * S + 1)
    lag = pid.alpha * pid.Td * S + 1
    if isinstance(pid, SeriesPid):
        return pid.Kp * (1 + 1 / (pid.Ti * S)) * (pid.Td * S + 1) / lag
    return pid.Kp * (1 + 1 / (pid.Ti * S) + pid.Td * S / lag)


@given(PIDS, st.sampled_from([SeriesPid, IdealPid]))
def test_a_conversion_is_the_same_controller_and_comes_back(pid, form):
    assume(form is not SeriesPid or pid.Ti > 5 * pid.Td)
    other = form.of(pid)
    np.testing.assert_allclose(feedback(other), feedback(pid), rtol=1e-9)
    assert other.Kp * other.beta == pytest.approx(pid.Kp * pid.beta)
    assert astuple(other.standard()) == pytest.approx(astuple(pid))
    assert other.gains() == pytest.approx(pid.gains())
    np.testing.assert_allclose(other.gains().frequency_response(S.imag), feedback(pid), rtol=1e-9)


def test_conversions_that_do_not_exist_are_refused():
    assert SeriesPid.of(Pid(1, 4.199, 1)).Td > 0
    for convert in (
        lambda: SeriesPid.of(Pid(1, 4.197, 1)),
        SeriesPid(1, 1, 10).standard,
        IdealPid(1, 10, 0, Tf=1).standard,
    ):
        with pytest.raises(InputError, match="equivalent"):
            convert()


def test_a_filtered_pi_is_judged_though_it_has_no_standard_form():
    """Its feedback is that of a plain PI on a plant with one more lag."""
    costs = evaluate(Plant(1, 10, 0, 2), IdealPid(1.5, 8, Tf=3)).costs
    assert costs.Ms == pytest.approx(dense_ms(Plant(1, 10, 0.3, 2), Pid(1.5, 8)), rel=1e-6)
    assert costs.Jdo == pytest.approx(
        evaluate(Plant(1, 10, 0.3, 2), Pid(1.5, 8)).costs.Jdo, rel=2e-4
    )
