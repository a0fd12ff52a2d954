"""The files that ship with the program: icons, help and examples."""

from importlib.resources import files

_METHODS = ("method-goal", "method-fopid", "method-multiloop")
HELP_PAGES = ("manual", "tutorial", "trend", "analysis", "blocks", *_METHODS)


def read_bytes(name: str) -> bytes:
    """Return the content of a shipped file, named by its path inside this package."""
    return files(__name__).joinpath(*name.split("/")).read_bytes()


def read_text(name: str) -> str:
    """Return the text of a shipped file."""
    return read_bytes(name).decode("utf-8")


def help_pages() -> list[str]:
    """Return the Markdown of the manual, in the order of reading."""
    return [read_text(f"help/{name}.md") for name in HELP_PAGES]
