"""The blocks that ship, and those that the user has saved."""

import contextlib
import functools
import hashlib
import json
import re
import tomllib
from importlib.resources import files
from pathlib import Path

import platformdirs

from engine.blocks.block import Block
from engine.model import InputError, Note, warning, write_whole

LARGEST_FILE = 100_000
_GENERIC = ("standard", "parallel", "series", "ideal-filtered")


@functools.cache
def shipped_blocks() -> tuple[Block, ...]:
    """Return the four plain forms, and then the vendors' blocks."""
    found = [
        Block.from_dict(tomllib.loads(file.read_text("utf-8")))
        for file in files("resources").joinpath("blocks").iterdir()
        if file.name.endswith(".toml")
    ]
    order = {name: place for place, name in enumerate(_GENERIC)}
    return tuple(sorted(found, key=lambda block: (order.get(block.name, len(order)), block.title)))


def custom_folder() -> Path:
    return platformdirs.user_config_path("mootuning", appauthor=False) / "blocks"


def custom_blocks() -> tuple[list[Block], list[Note]]:
    """Return the user's blocks, and a note for each file that cannot be used."""
    blocks, faults = [], []
    try:
        paths = sorted(custom_folder().glob("*.json"))
    except (OSError, RuntimeError):  # the user has no home folder
        paths = []
    for path in paths:
        try:
            blocks.append(read_block(path))
        except InputError as error:
            faults.append(warning("block-file-unusable", error.fact, "block"))
    return blocks, faults


def list_blocks() -> tuple[Block, ...]:
    """List the controller blocks: those that ship, and then the user's own that can be read.

    Returns
    -------
    tuple of Block

    Examples
    --------
    >>> [block.name for block in list_blocks()][:3]
    ['standard', 'parallel', 'series']
    """
    return (*shipped_blocks(), *custom_blocks()[0])


def find_block(name: str) -> Block:
    """Return a shipped or a saved block by its name, or the block in the JSON file at that path."""
    wanted = name.strip().casefold()
    if shipped := next((block for block in shipped_blocks() if block.name == wanted), None):
        return shipped
    if wanted.endswith(".json"):
        return read_block(Path(name))
    saved, faults = custom_blocks()
    if own := next((block for block in saved if block.name.strip().casefold() == wanted), None):
        return own
    known = ", ".join(block.name for block in (*shipped_blocks(), *saved))
    raise InputError("block", " ".join([f"block must be one of {known}; got {name!r}.", *faults]))


def read_block(path: Path) -> Block:
    try:
        if not path.is_file() or path.stat().st_size > LARGEST_FILE:
            raise InputError("block", f"It is missing, or over {LARGEST_FILE // 1000} kB.")
        return Block.from_dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, RecursionError) as error:
        raise InputError("block", f"The block file {path} cannot be used. {error}") from None


def save_block(block: Block) -> Path:
    """Save a custom block for reuse, in place of any saved one of the same name."""
    key = block.name.strip().casefold()
    if key.endswith(".json") or any(each.name == key for each in shipped_blocks()):
        raise InputError("name", f"The name {block.name!r} is taken: choose another.")
    readable = re.sub(r"[^a-z0-9]+", "-", key)[:40]
    try:
        path = (
            custom_folder()
            / f"{readable}-{hashlib.sha256(ascii(key).encode()).hexdigest()[:8]}.json"
        )
        path.parent.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError) as error:
        raise InputError("file", f"The block cannot be saved: {error}.") from None
    write_whole(path, json.dumps(block.to_dict(), indent=2) + "\n")
    return path


def delete_block(block: Block | None) -> None:
    """Take a custom block out of the user's library."""
    try:
        for path in custom_folder().glob("*.json"):
            with contextlib.suppress(InputError):
                if read_block(path) == block:
                    path.unlink()
    except OSError as error:
        raise InputError("file", f"The block cannot be deleted: {error.strerror}.") from None
