"""The words under the tuning: the engine's notes, and what only the window has to say."""

from engine import Sheet
from engine.model import Note, action_text, gravest_first
from engine.workflow import UNIT_WORDS
from moot_gui.state.job import Answer
from moot_gui.state.loop import LoopState


def engine_notes(state: LoopState) -> tuple[Note, ...]:
    """Return the notes of the tuning shown; with none, those of the fields and the trend."""
    answer, fit = state.answer or state.outdated, state.reading.origin
    of_trend = (fit.source_note, *fit.notes) if fit else ()
    own = answer.tuning.notes if answer else ()
    return gravest_first([*own, *state.reading.notes, *of_trend])


def faults(state: LoopState) -> list[str]:
    """List what is wrong with the block's options."""
    block = state.inputs.block
    names = ("pv_span", "out_span", "weight", "scan" if block and block.needs_scan else "")
    return [state.errors[name] for name in names if name in state.errors]


def warnings(state: LoopState) -> list[str]:
    """Say why the pinned tuning is not drawn, if it is not."""
    answer = state.answer or state.outdated
    if answer is None or answer.job.pinned is None or "pinned" in answer.curves:
        return []
    why = "unstable on this plant"
    if answer.pinned is None:
        why = "too far from suiting this plant to be simulated"
    return [f"The pinned tuning is {why}, so it is not drawn."]


def remarks(state: LoopState) -> list[str]:
    """Say how to read and apply what is shown."""
    lines, inputs = [], state.inputs
    if answer := state.answer or state.outdated:
        if (sheet := answer.tuning.sheet) and sheet.target.block == inputs.block:
            lines += [f"{_time_units(sheet)} {sheet.price_text}", *_brackets(answer)]
        elif not (answer.tuning.sheet or inputs.block):
            pid = answer.tuning.pid
            derivative = f", derivative on the measurement with a filter of {pid.alpha:g} Td"
            lines.append(f"Standard form{derivative if pid.Td else ''}. {action_text(pid)}")
            lines += _brackets(answer)
    if not inputs.known_unit:
        unit = "the unit of the trend's time column" if state.reading.origin else "an unnamed unit"
        lines.append(f"Times are in {unit}: choose it as Time unit.")
    if example := inputs.example():
        lines.append(f"Example: {example.name}. {example.description}")
    return lines


def _brackets(answer: Answer) -> list[str]:
    kinds = []
    if answer.tuning.current:
        sheet = answer.tuning.sheet
        assumed = sheet and any(each.holds == "switch" for each in sheet.target.block.fields)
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
