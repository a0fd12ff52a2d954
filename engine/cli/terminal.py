"""What the commands print: results on standard output, and progress on standard error."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NoReturn

import typer

from engine import startup
from engine.export.document import Document
from engine.export.text import document_text, json_text, sections_text
from engine.model import Infeasible
from engine.reports.parts import Sections

_FLAGS = {name: f"-{name}" for name in "KTaL"} | {
    "polish": "--no-polish",
    "objectives": "--two-costs",
}


def prepare_kernels() -> None:
    """Compile the kernels if this is the user's first run, and say so."""
    if not startup.is_compiled():
        if sys.stderr.isatty():
            print("Compiling the simulator. This happens once.", file=sys.stderr)
        startup.load()


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], object]]:
    """Yield a function that takes the share done, and shows a bar from its first call."""
    from rich.console import Console
    from rich.progress import Progress

    progress = Progress(console=Console(stderr=True), redirect_stdout=False)
    task = progress.add_task(label, total=1)

    def show(share: float) -> None:
        progress.update(task, completed=share)
        progress.start()

    try:
        yield show
    finally:
        if progress.live.is_started:
            progress.stop()


def flag(field: str) -> str:
    """Name a field as the command line does."""
    return _FLAGS.get(field, f"--{field.lower().replace('_', '-')}")


def show(content: Mapping[str, Any], sections: Sections | Document, as_json: bool) -> None:
    """Print a result: its `content` as JSON, or else its sections as text."""
    document = sections if isinstance(sections, Document) else Document.of(sections)
    write = document_text if document.tag else sections_text
    print(json_text(content) if as_json else write(document), end="")


def refuse(error: Infeasible, as_json: bool, **more: Any) -> NoReturn:
    """End with status 3, and give the limits that can be met."""
    if as_json:
        print(json_text({"error": str(error), "relax": error.relax, **more}), end="")
    else:
        flags = "".join(f" {flag(name)} {limit:g}" for name, limit in error.relax.items())
        print(f"moot: {error}{' Use' * bool(flags)}{flags}", file=sys.stderr)
    raise typer.Exit(3) from None
