"""`moot blocks`."""

from engine.blocks.library import custom_blocks, list_blocks
from engine.cli.options import AsJson
from engine.cli.terminal import flag, show
from engine.model import notes_dict
from engine.reports.listings import block_sections


def run(as_json: AsJson = False) -> None:
    """List the controller blocks that --block takes."""
    blocks, notes = list_blocks(), custom_blocks()[1]
    content = {"blocks": [block.to_dict() for block in blocks]} | notes_dict(notes, flag)
    show(content, block_sections(blocks, notes, flag), as_json)
