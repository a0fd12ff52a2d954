"""The files that a command writes. They are checked before it does long work."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from engine.cli.options import Text, text_option
from engine.cli.terminal import flag
from engine.export.document import Document
from engine.export.writers import WRITERS, writer_for
from engine.model import InputError
from engine.reports.report import Tuned, report_on, write_report


@dataclass(frozen=True)
class ReportOptions:
    report: Annotated[
        Path | None, text_option("FILE", f"Save a report: .{', .'.join(WRITERS)}.")
    ] = None
    tag: Annotated[Text, text_option("TEXT", "The loop's name in the report.")] = None

    def check(self, inputs: Iterable[Path | str | None], *others: Path | None) -> None:
        """Refuse now what could not be saved after the work, with the command's other outputs."""
        if self.report:
            writer_for(self.report)
        elif self.tag:
            raise InputError("report", "--tag needs a --report.")
        check_outputs(inputs, self.report, *others)

    def compose(self, tuned: Tuned) -> Document:
        """Return the report on a result, and save it if that was asked for."""
        document = report_on(tuned, flag, self.tag or "")
        if self.report:
            write_report(self.report, document)
        return document


def check_outputs(inputs: Iterable[Path | str | None], *outputs: Path | None) -> None:
    """Refuse an output that cannot be written, is named twice, or is an input under any name."""
    sources, paths = [Path(each) for each in inputs if each], [path for path in outputs if path]
    for path in paths:
        if reason := _obstacle(path, sources):
            raise InputError("file", f"{path} cannot be written: {reason}.")
    if len({os.path.realpath(path) for path in paths}) < len(paths):
        raise InputError("file", "Two outputs name the same file: give different files.")


def _obstacle(path: Path, sources: list[Path]) -> str:
    try:
        if path.exists() and any(each.exists() and path.samefile(each) for each in sources):
            return "it is the input. Choose another name"
        if path.is_dir():
            return "it is a folder"
        if not path.parent.is_dir():
            return "its folder does not exist"
        return (
            "" if os.access(path if path.exists() else path.parent, os.W_OK) else "it is read-only"
        )
    except OSError as error:
        return error.strerror or str(error)
