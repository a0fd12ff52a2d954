"""The words under the tuning."""

from engine.blocks.sheet import Sheet, remarks_on
from engine.export.spreadsheet import as_text
from engine.model.costs import COST_WORDS
from engine.model.pid import action_text
from engine.model.request import Request
from engine.reports.text import clipboard_text
from engine.workflow.form import UNIT_WORDS
from moot_gui.state.job import Answer
from moot_gui.state.loop import LoopState

_UNCHECKED = ("secondary", "user")
"""Kinds of evidence for a block that call for a warning rather than a remark."""


def faults(state: LoopState) -> list[str]:
    """What is wrong with the fields of the tuning's card."""
    block = state.inputs.block
    names = ("pv_span", "out_span", "scan" if block and block.needs_scan else "")
    own = [state.errors[name] for name in names if name in state.errors]
    return own + [f"Current tuning: {fault}" for fault in state.reading.current.errors.values()]


def warnings(state: LoopState) -> list[str]:
    """Why something is not shown, and then the cautions."""
    notes = []
    if missing := state.reading.current.missing:
        notes.append(f"Enter {' and '.join(missing)} to see the current tuning.")
    if answer := state.answer or state.outdated:
        if answer.pinned_fault:
            notes.append(f"The pinned tuning is {answer.pinned_fault}, so it is not drawn.")
        if answer.current_fault:
            notes.append(
                f"The current tuning cannot be judged on this model. {answer.current_fault}"
            )
    notes += cautions(state)
    if (block := state.inputs.block) and block.evidence in _UNCHECKED:
        notes.append(remarks_on(block)[0])
    return notes


def cautions(state: LoopState) -> list[str]:
    """What the engineer should know before using the tuning."""
    notes = [*state.reading.notes, *state.reading.current.notes]
    if answer := state.answer or state.outdated:
        if answer.current:
            notes += answer.current.warnings
        account = answer.job.origin.account if answer.job.origin else ()
        notes += [note for note in answer.tuning.notes if note not in account]
        notes += _held_at_best(answer.job.request)
    if origin := state.reading.origin:  # they hold with or without a tuning
        notes += [note for note in origin.warnings if note not in notes]
    return notes


def copied_text(state: LoopState, answer: Answer) -> str:
    """The settings under the loop's tag, with the cautions, which must not be left behind."""
    sheet, tag = answer.sheet, " ".join(state.inputs.tag.split())
    settings = sheet.text() if sheet else clipboard_text(answer.tuning, state.inputs.time_unit)
    lines = [f"Loop: {tag}"] if tag else []
    lines += settings.splitlines()
    lines += [f"Warning: {note}" for note in cautions(state) if note not in lines]
    return "".join(f"{as_text(line)}\n" for line in lines)  # it may be pasted into a spreadsheet


def _held_at_best(request: Request) -> list[str]:
    """Two sliders at 0 do not share: one wins outright, and not the one called minimised."""
    return [
        f"{COST_WORDS[name]} is held at its best, which leaves no room to improve "
        f"{COST_WORDS[request.main]}. Move its slider right to make some."
        for name, limit in request.limits.items()
        if limit == 0 and name != request.main
    ]


def remarks(state: LoopState) -> list[str]:
    """How to read and apply what is shown."""
    notes = []
    if answer := state.answer or state.outdated:
        if (sheet := answer.sheet) and sheet.target.block == state.inputs.block:
            rest = sheet.remarks[sheet.target.block.evidence in _UNCHECKED :]
            notes += [f"{_time_units(sheet)} {sheet.price_text}", *_asides(answer)]
            notes += [" ".join(rest)] if rest else []
        elif not (answer.sheet or state.inputs.block):
            pid = answer.tuning.pid
            derivative = f", derivative on the measurement with a filter of {pid.alpha:g} Td"
            notes.append(f"Standard form{derivative if pid.Td else ''}. {action_text(pid)}")
            notes += _asides(answer)
    if origin := state.reading.origin:
        notes += origin.account
    if example := state.inputs.example():
        notes.append(f"Example: {example.name}. {example.description}")
    return notes


def _asides(answer: Answer) -> list[str]:
    kinds = []
    if answer.current:
        assumed = answer.sheet and any(
            f.holds == "switch" for f in answer.sheet.target.block.fields
        )
        same = ', with "Also set" as above' if assumed else ""
        kinds.append(f"Figures in [square brackets] are those of the current tuning{same}.")
    if "pinned" in answer.curves:
        kinds.append("Figures in (round brackets) are those of the pinned tuning on this plant.")
    return [" ".join(kinds)] if kinds else []


def _time_units(sheet: Sheet) -> str:
    plant = sheet.target.time_unit or "s"
    units = dict.fromkeys(f.time_unit for f in sheet.target.block.fields if f.time_unit)
    if units.keys() <= {plant}:
        return f"Plant and block are both in {UNIT_WORDS[plant]}."
    words = " and ".join(UNIT_WORDS.get(unit, "milliseconds") for unit in units)
    return f"The fields are in {words}; the plant, plots and figures in {UNIT_WORDS[plant]}."
