import pytest
from PySide6.QtCore import QPoint

from engine import Pid, Plant, evaluate, tune
from moot_gui.analysis.compare.columns import COLUMNS

BOOK = Plant(0.6, 10, 0.2, 5)


def cells(table):
    """The text that is shown, by row and then by column."""
    rows = [[table.item(r, c).text() for c in range(len(COLUMNS))] for r in range(table.rowCount())]
    return {row[0]: dict(zip(COLUMNS, row, strict=True)) for row in rows}


def test_the_table_has_the_true_figures_of_rules_and_of_the_users_tunings(analyst):
    analyst.session.edit(pinned=Pid(1, 10))
    analyst.session.type_current("Kp", "9")
    analyst.session.type_current("Ti", "5")
    rows = cells(analyst.open("Compare").table)
    assert list(rows)[:4] == ["Current tuning", "New tuning", "Pinned tuning", "AMIGO PI"]
    assert rows["Current tuning"]["Ms"] == "unstable"
    assert rows["New tuning"]["saving both"] == "0 %"
    simc = Pid(11 / (0.6 * 2 * 6), 11)  # by the half rule, T is 11 and L is 6
    for name, pid in (("SIMC PI", simc), ("Pinned tuning", Pid(1, 10))):
        costs = evaluate(BOOK, pid).costs
        assert float(rows[name]["Jdi"]) == pytest.approx(costs.Jdi, rel=1e-3)
        assert rows[name]["Ms"] == f"{'◆ ' * (costs.Ms > 1.6)}{costs.Ms:.2f}"
        best = tune(BOOK, costs.Ms, {"Jr": 0}, "pi").costs.Jr
        assert rows[name]["saving Jr"] == f"{100 - 100 * best / costs.Jr:.0f} %"


def test_a_heading_sorts_and_the_selection_stays(analyst):
    analyst.session.edit(pinned=Pid(9, 5))
    table = analyst.open("Compare").table
    table.choose("SIMC PID")
    header, column = table.horizontalHeader(), list(COLUMNS).index("Jdi")
    for falling in (False, True):
        analyst.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 20, 10))
        *shown, last = (row["Jdi"] for row in cells(table).values())
        assert (shown, last) == (sorted(shown, key=float, reverse=falling), "–")
        assert table.selectedItems()[0].text() == "SIMC PID"


@pytest.mark.slow
def test_a_click_on_the_front_takes_the_point(analyst):
    tab = analyst.open("Compare")
    index = analyst.click_point(tab.front, 90)
    analyst.assert_took(tab.drawn.found.front, index, tab.front)
    assert float(cells(tab.table)["New tuning"]["Jdi"]) == pytest.approx(
        tab.drawn.found.front.costs[index, 0], rel=2e-3
    )


def test_a_click_on_a_rule_selects_it_for_pinning(analyst):
    tab = analyst.open("Compare")
    assert not tab.pin.isEnabled()
    analyst.click_mark(tab.front, "Lambda PI")
    assert tab.detail.text.startswith("Lambda PI:  Kp 1.078,  Ti 11.00 s")
    analyst.user.press("Up", tab.table)
    assert tab.table.chosen.name == "Cohen-Coon PID"
    analyst.user.click(tab.pin)
    rows = cells(analyst.settle().table)
    assert list(rows["Pinned tuning"].values())[1:] == list(rows["Cohen-Coon PID"].values())[1:]
    assert "pinned" in analyst.state.answer.curves


@pytest.mark.slow
def test_rows_of_another_plant_are_faded_and_cannot_be_pinned(analyst):
    tab = analyst.open("Compare")
    tab.table.choose("SIMC PI")
    analyst.session.edit(L="x")
    assert all(row.outdated for row in tab.table.rows)
    assert (tab.pin.isEnabled(), tab.front.outdated) == (False, True)
    analyst.session.edit(kind="integrating", K="-0.1", T="0", L="2")
    assert all(row.outdated for row in tab.table.rows if row.is_rule)
    rows = cells(analyst.settle().table)
    assert (rows["SIMC PI"]["Kp"], rows["SIMC PI"]["Ti"]) == ("-2.500", "16.00")
    assert "AMIGO PI" not in rows
    assert tab.pin.isEnabled()
