"""The settings file: the last inputs, the window's place, and the files last used."""

import itertools
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import platformdirs

from engine.model import InputError, write_whole
from engine.workflow import (
    DECODING_ERRORS,
    LoopForm,
    check_type,
    damage_reason,
    decode_form,
    encode_form,
    first_form,
)

APP_NAME = "mootuning"
FORMAT = 1
MOST_RECENT = 8
_MOST_BYTES = 4_000_000


@dataclass(frozen=True)
class Settings:
    inputs: LoopForm = field(default_factory=first_form)
    geometry: str = ""
    """Qt's record of the window's size and place, in Base64."""
    folder: str = ""
    file: str = ""
    """The loop file that was open."""
    recent: tuple[str, ...] = ()


class SettingsFile:
    """Reads and writes settings. No fault in the file or its folder is ever raised."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self.note = ""
        """What went wrong, in words."""

    @classmethod
    def for_user(cls) -> "SettingsFile":
        return cls(config_path("settings.json"))

    def load(self) -> Settings:
        if self._path is None:
            return Settings()
        try:
            record = _parse(self._path)
            if check_type(record["format"], int) <= FORMAT:
                return _decode(record)
            self._leave_alone("is from a newer MOOTuning")
        except (FileNotFoundError, NotADirectoryError):
            pass
        except OSError:
            self._leave_alone("cannot be read")
        except DECODING_ERRORS as error:
            self._set_aside(self._path, damage_reason(error))
        return Settings()

    def save(self, settings: Settings) -> None:
        if self._path is None:
            return
        fault = f"{self._path} cannot be written, so these inputs will not be remembered."
        content = {
            "format": FORMAT,
            **vars(settings),
            "inputs": encode_form(settings.inputs),
            "recent": list(dict.fromkeys(settings.recent + _listed(self._path)))[:MOST_RECENT],
        }
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_whole(self._path, json.dumps(content, indent=2))
        except (OSError, InputError):
            self.note = fault
        else:
            self.note = self.note.removesuffix(fault)

    def _leave_alone(self, reason: str) -> None:
        self.note = (
            f"The settings file {self._path} {reason}. It is left as it is, so these inputs "
            "will not be remembered."
        )
        self._path = None

    def _set_aside(self, path: Path, reason: str) -> None:
        names = (path.with_name(f"{path.stem}.damaged-{n}.json") for n in itertools.count(1))
        try:
            kept = path.rename(next(name for name in names if not name.exists()))
        except OSError:
            self._leave_alone("is damaged")
        else:
            self.note = f"The settings file was damaged ({reason}). It has been kept as {kept}."


def config_path(name: str) -> Path | None:
    """Return a path in the user's folder of settings, or None if there is no home folder."""
    try:
        return platformdirs.user_config_path(APP_NAME, appauthor=False) / name
    except (OSError, RuntimeError):
        return None


def _parse(path: Path) -> Any:
    with path.open("rb") as file:
        return json.loads(file.read(_MOST_BYTES))


def _listed(path: Path) -> tuple[str, ...]:
    """Return the recent files on disk, where another window may have added to them."""
    try:
        return _decode(_parse(path)).recent
    except (OSError, *DECODING_ERRORS):
        return ()


def _decode(record: dict[str, Any]) -> Settings:
    texts = (check_type(record.get(name, ""), str) for name in ("geometry", "folder", "file"))
    geometry, folder, file = texts
    recent = tuple(check_type(path, str) for path in check_type(record.get("recent", []), list))
    return Settings(decode_form(record["inputs"]), geometry, folder, file, recent)
