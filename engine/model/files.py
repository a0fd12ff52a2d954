"""Reading a file up to a limit, and writing one whole or not at all."""

import contextlib
import io
import os
import secrets
import shutil
from pathlib import Path

from engine.model.errors import InputError, expect


def read_limited(path: Path, most_bytes: int, advice: str) -> bytes:
    """Return a file's bytes. `advice` ends the refusal of a file with over `most_bytes`."""
    try:
        if path.is_dir():  # Windows would only say that permission is denied
            raise OSError("it is a folder")
        with path.open("rb") as file:  # a pipe has no size to check first
            fits = path.stat().st_size <= most_bytes
            if fits and len(data := file.read(most_bytes + 1)) <= most_bytes:
                return data
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError("file", f"{path} cannot be read: {reason}.") from None
    raise InputError("file", f"The file is over the limit of {most_bytes / 1e6:g} MB. {advice}")


def write_whole(path: Path, content: str | bytes) -> None:
    """Write beside `path`, then put the result in its place. On failure the old file is intact."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError("file", f"{path} cannot be written: {reason}.") from None


def _replace(target: Path, data: bytes) -> None:
    if target.exists():
        target.open("ab").close()  # a read-only file is refused, though its folder is writable
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def as_path(path: str | os.PathLike[str]) -> Path:
    """Return an argument that names a file as a `Path`, or refuse it."""
    expect(path, str | os.PathLike, "file", "a path")
    return Path(path)


def holds(path: Path, *marks: str) -> bool:
    """Return whether a file has one of these texts near its start."""
    try:
        with path.open("rb") if path.is_file() else io.BytesIO() as file:
            start = file.read(500)
    except (OSError, ValueError):
        return False
    return any(mark.encode() in start for mark in marks)
