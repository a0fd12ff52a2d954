"""The ways in which any method's result leaves the program: a report, and text to copy."""

from dataclasses import replace
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any

from engine.blocks.sheet import Sheet, SheetRow, standard_rows
from engine.export.document import (
    REPORT_FORMAT,
    REPORT_FORMAT_VERSION,
    Document,
    Paragraph,
    printable,
)
from engine.export.spreadsheet import as_text
from engine.export.writers import writer_for
from engine.methods.fopid.controller import FOPID_EQUATION
from engine.model.errors import InputError, expect
from engine.model.files import as_path, holds, write_whole
from engine.model.notes import Terms, argument
from engine.model.pid import EQUATION, action_text
from engine.model.version import __version__
from engine.reports.fopid import direction_text, fopid_sections, setting_rows
from engine.reports.goal import goal_sections
from engine.reports.multiloop.report import multiloop_sections
from engine.reports.parts import NOTES
from engine.reports.plots import Curves
from engine.reports.tuning import tuning_sections
from engine.workflow.fopid import TunedFopid
from engine.workflow.goal import TunedGoal
from engine.workflow.multiloop import TunedMultiloop
from engine.workflow.tune import TunedLoop

Tuned = TunedLoop | TunedGoal | TunedFopid | TunedMultiloop


def save_report(
    path: str | PathLike[str], tuned: Tuned | Sheet, *, tag: str = "", remarks: str = ""
) -> None:
    """Save the report on a tuning, for the change record.

    Parameters
    ----------
    path : path-like
        Its suffix chooses the format: .html, .txt, .csv or .json.
    tuned : TunedLoop, Sheet, TunedGoal, TunedFopid or TunedMultiloop
    tag, remarks : str
        In place of the loop's own.

    Raises
    ------
    InputError
        If the file cannot be written. Any old file is then intact.
    """
    if isinstance(tuned, Sheet) and isinstance(tuned.tuning, TunedLoop):
        tuned = replace(tuned.tuning, sheet=tuned)
    if not isinstance(tuned, Tuned):
        raise InputError("tuned", f"A report needs the result of a tuning; got {tuned!r:.60}.")
    expect(tag, str, "tag", "text")
    expect(remarks, str, "remarks", "text")
    write_report(as_path(path), report_on(tuned, argument, tag, remarks))


def write_report(path: Path, report: Document) -> None:
    """Write a report in the format of its suffix, but never over the trend that it is about."""
    trend = (report.data.get("fit") or {}).get("source")
    if path.name == trend and path.is_file() and not holds(path, REPORT_FORMAT, report.title):
        raise InputError("file", f"{path} cannot be written: it is the trend. Choose another name.")
    write_whole(path, writer_for(path)(report))


def report_on(
    tuned: Tuned, terms: Terms, tag: str = "", remarks: str = "", curves: Curves | None = None
) -> Document:
    """Compose the report, dated now. The user's remarks follow the notes."""
    own: dict[str, Any]
    if isinstance(tuned, TunedLoop):
        sections, own = tuning_sections(tuned, terms, curves), _tuning_keys(tuned)
    elif isinstance(tuned, TunedGoal):
        sections, own = goal_sections(tuned, terms), {"method": "goal"}
    elif isinstance(tuned, TunedFopid):
        sections, own = fopid_sections(tuned, terms), {"method": "fopid"}
    else:
        sections, own = multiloop_sections(tuned, terms), {"method": "multiloop"}
    if not isinstance(tuned, TunedMultiloop):
        tag, remarks = tag or tuned.loop.tag, remarks or tuned.loop.remarks
    listed, now = list(sections.items()), datetime.now().astimezone()
    if words := printable(remarks).strip():
        listed.insert(list(sections).index(NOTES) + 1, ("Remarks", [Paragraph(words)]))
    header = {
        "format": REPORT_FORMAT,
        "format_version": REPORT_FORMAT_VERSION,
        "program_version": __version__,
        "time_unit": _time_unit(tuned) or None,
        "date": now.isoformat(timespec="seconds"),
        "tag": tag,
        "remarks": remarks,
    }
    return replace(
        Document.of(dict(listed)),
        tag=" ".join(printable(tag).split()),
        byline=f"{now:%Y-%m-%d %H:%M (UTC%z)}, MOOTuning {__version__}",
        data=header | own | tuned.to_dict(terms),
    )


def settings_text(tuned: Tuned, terms: Terms, tag: str = "") -> str:
    """List the settings for the clipboard, with the warnings, which must not be left behind."""
    lines, unit = [f"Loop: {' '.join(tag.split())}"] if tag.strip() else [], _time_unit(tuned)
    if isinstance(tuned, TunedMultiloop):
        lines.append(tuned.sheets[0].target.block.title if tuned.sheets else "Standard form")
        for loop in range(len(tuned.loops.Kp)):
            own = [*map(_line, tuned.rows(loop)), tuned.direction(loop)]
            lines += [f"Loop {loop + 1}", *(f"  {line}" for line in own)]
        lines += [tuned.equation(0), *(tuned.sheets[0].remarks if tuned.sheets else ())]
    elif isinstance(tuned, TunedFopid):
        lines += map(_line, setting_rows(tuned.answer.fopid, unit))
        lines += [FOPID_EQUATION, direction_text(tuned)]
    elif tuned.sheet:
        lines += tuned.sheet.text().splitlines()
    else:
        lines += map(_line, standard_rows(pid := tuned.evaluation.pid, unit))
        lines += [f"Standard form: {EQUATION}", action_text(pid)]
    grave = [note for note in tuned.notes if note.level != "info" and note not in lines]
    lines += [note.labelled(terms) for note in grave]
    return "".join(f"{as_text(line)}\n" for line in lines)  # it may be pasted into a spreadsheet


def _line(row: SheetRow) -> str:
    return f"{row.name} = {row.text} {row.unit}".rstrip()


def _time_unit(tuned: Tuned) -> str:
    return tuned.time_unit if isinstance(tuned, TunedMultiloop) else tuned.loop.unit


def _tuning_keys(tuned: TunedLoop) -> dict[str, Any]:
    fit = tuned.loop.fit
    source = fit.trend.name if fit and fit.trend else ""
    fitted = fit and {"model": fit.model, "fit_percent": fit.fit_percent, "source": source}
    return {"block": None, "current": None, "fit": fitted}
