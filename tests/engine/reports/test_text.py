import csv
import re

import pytest

from engine import Loop, Pid, Plant, evaluate, tune_loop
from engine.loop.response import responses
from engine.model.notes import argument
from engine.reports.points import responses_csv
from engine.reports.report import settings_text
from tests.support.records import written

PLANT = Plant(-2.5, 45, 0.35, 20)


@pytest.fixture
def tuning():
    return tune_loop(Loop(PLANT, 1.6, {"Jdi": 0.3, "Jdo": 0.6, "Jr": 0}, time_unit="min"))


def test_the_copied_numbers_give_the_figures_shown(tuning):
    text = settings_text(tuning, argument)
    typed = Pid(**{name: float(x) for name, x in re.findall(r"^(\w+) = (\S+)", text, re.M)})
    assert evaluate(PLANT, typed).costs.to_dict() == pytest.approx(tuning.costs.to_dict(), rel=1e-4)
    assert text.count(" min\n") == 2
    assert "must rise when the measurement rises" in text


def test_the_report_has_plant_limits_tuning_and_costs(tuning):
    text = " ".join(written("txt", tuning).split())
    assert all(
        x in text for x in (PLANT.formula(), "Ms at most 1.6", "Kp -0.584", "101.9", " 0.6 ")
    )


def test_curves_as_csv(tuning):
    drawn = responses(PLANT, tuning.pid)
    rows = list(csv.DictReader(responses_csv({"current": drawn}, "s").splitlines()))
    assert len(rows) == 3 * len(drawn.time)
    last = [row for row in rows if row["step"] == "setpoint"][-1]
    ends = [float(last[column]) for column in ("time [s]", "setpoint", "measurement", "output")]
    assert ends == pytest.approx([drawn.duration, 1, 1, -0.4], rel=0.02)
