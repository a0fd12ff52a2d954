"""Turn a result into a JSON template of what is promised, and check a result against one.

A template is the result itself, but for the parts in angle brackets:

- "<text>" and "<texts>" stand for a string and a list of strings whose wording is free, and
  "<size>" for any whole number.
- {"<list>": length, "0": ...} is a list, tuple or array, of which only some rows may be kept.
- {"<object>": class name, "pid": ...} is an object with these attributes. The name is for readers.
- {"<parameters>": [...]} is a callable; "<returns>" is what it gives for no arguments.
"""

import inspect
import math
import re
from collections.abc import Mapping

import numpy as np

TOLERANCES = {"exact": 2e-6, "optimised": 1e-4}
"""Relative tolerances; a tenth of each is also allowed as an absolute one, for values near 0.

Templates keep seven digits, and a simulated or stored figure must keep them too. Another processor
rounds differently in the sixteenth digit, but that can end a search or a fit one step sooner or
later on a flat optimum. So their results get 0.01 %. Between AVX-512 and plain SSE2 code, no
recorded digit differs.
"""
TEXT, TEXTS, SIZE = "<text>", "<texts>", "<size>"
NOTE_LISTS = {"notes", "warnings", "remarks"}
FREE_TEXTS = {"error", "message", "program_version", "date", "path", "checksum", "meaning"}
"""Keys of strings that are wording, or that tell of the day, the machine or the version."""
GROWING_LISTS = {"blocks", "candidates"}
"""Keys of lists that may gain items at their end."""
INNER_ATTRIBUTES = {"family"}
LONGEST_LIST = 16
NUMBER = re.compile(r"(\d+\.?\d*(?:e[-+]?\d+)?)")
SEQUENCES = {"<list>": list, "<tuple>": tuple, "<array>": np.ndarray}


def template_of(value, seen, key=""):
    """Return the template of `value`. The classes in `seen` have had their methods recorded."""
    if isinstance(value, np.generic):
        value = value.item()
    if key in NOTE_LISTS and isinstance(value, list | tuple):
        return TEXTS
    if isinstance(value, str):
        return TEXT if _is_wording(value) or (value and key in FREE_TEXTS) else value
    if key == "bytes":
        return SIZE
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else {"<float>": str(value)}
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, Mapping):
        return {name: template_of(item, seen, name) for name, item in value.items()}
    if type(value) in SEQUENCES.values():
        return _sequence_template(value, seen)
    if inspect.isroutine(value) or inspect.isclass(value):
        return {"<parameters>": parameters_of(value)}
    return _object_template(value, seen)


def _is_wording(text):
    """Return whether `text` is a sentence or a table, and not a name, a setting or a formula."""
    is_long = text.count(" ") >= 5 and not re.search(r"[=(]", text)
    return is_long or "\n" in text or (" " in text and text.endswith("."))


def _sequence_template(value, seen):
    count = len(value)
    if count and all(isinstance(item, str) and _is_wording(item) for item in value):
        return TEXTS
    is_table_of_rules = count and isinstance(value[0], dict) and "name" in value[0]
    if isinstance(value, list) and (count <= LONGEST_LIST or is_table_of_rules):
        return [template_of(item, seen) for item in value]
    kind = next(name for name, kind in SEQUENCES.items() if type(value) is kind)
    rows = range(count) if count <= LONGEST_LIST else (0, count // 2, count - 1)
    return {kind: count} | {str(row): template_of(value[row], seen) for row in rows}


def _object_template(value, seen):
    kind = type(value)
    is_new = kind not in seen or isinstance(value, Exception)
    seen.add(kind)
    template = {"<object>": kind.__name__}
    inherited = {name for base in (tuple, BaseException) for name in dir(base)}
    for name in sorted(set(dir(value)) - inherited - INNER_ATTRIBUTES):
        if name.startswith("_") or not (is_new or name in getattr(value, "__match_args__", ())):
            continue
        member = getattr(value, name)
        template[name] = template_of(member, seen, name)
        if inspect.ismethod(member) and not _required(parameters_of(member)):
            template[name]["<returns>"] = template_of(member(), seen)
    return template


def parameters_of(function):
    """Return each parameter as [name, kind], with the repr of its default if it has one."""
    return [
        [each.name, each.kind.name]
        + [re.sub(r" at 0x\w+", "", repr(each.default))] * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
    ]


def _required(parameters):
    return {name for name, kind, *default in parameters if not default and "VAR_" not in kind}


def differences(template, value, tolerance, path=""):
    """Yield a line for each way in which `value` breaks `template`. Additions break nothing."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(template, list):
        template = {"<list>": len(template)} | {str(i): item for i, item in enumerate(template)}
    if not isinstance(template, dict) or "<float>" in template:
        if not _matches(template, value, tolerance):
            yield f"{path}: was {template!r}, is {value!r:.200}"
    elif "<parameters>" in template:
        yield from _call_differences(template, value, tolerance, path)
    elif SEQUENCES.keys() & template.keys():
        yield from _sequence_differences(template, value, tolerance, path)
    elif "<object>" in template or isinstance(value, Mapping):
        for name, part in template.items():
            if name == "<object>":
                continue
            try:
                item = getattr(value, name) if "<object>" in template else value[name]
            except (AttributeError, KeyError):
                yield f"{path}.{name}: is gone"
            else:
                yield from differences(part, item, tolerance, f"{path}.{name}")
    else:
        yield f"{path}: was a mapping, is {value!r:.200}"


def _matches(template, value, tolerance):
    if template == TEXT:
        return isinstance(value, str) and bool(value)
    if template == TEXTS:
        return isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)
    if isinstance(template, dict):
        return isinstance(value, float) and str(value) == template["<float>"]
    if template == SIZE:
        return type(value) is int
    if isinstance(template, str):
        return isinstance(value, str) and _same_text(template, value, tolerance)
    if type(value) is not type(template):
        return False
    if isinstance(template, float):
        return math.isclose(value, template, rel_tol=tolerance, abs_tol=tolerance / 10)
    return value == template


def _same_text(before, now, tolerance):
    """Return whether the texts agree, with the numbers in them, as in a formula, to tolerance."""
    old, new = NUMBER.split(before), NUMBER.split(now)
    numbers = zip(map(float, old[1::2]), map(float, new[1::2]), strict=True)
    return old[::2] == new[::2] and all(_matches(*pair, tolerance) for pair in numbers)


def _sequence_differences(template, value, tolerance, path):
    (kind, count), *rows = template.items()
    if not isinstance(value, SEQUENCES[kind]):
        yield f"{path}: was a {kind}, is {value!r:.200}"
    elif len(value) == count or (len(value) > count and path.split(".")[-1] in GROWING_LISTS):
        for row, part in rows:
            yield from differences(part, value[int(row)], tolerance, f"{path}[{row}]")
    else:
        yield f"{path}: had {count} items, has {len(value)}"


def _call_differences(template, function, tolerance, path):
    if not callable(function):
        yield f"{path}: is no longer callable"
        return
    before, now = template["<parameters>"], parameters_of(function)
    for position, parameter in enumerate(before):
        if parameter not in (now if parameter[1] == "KEYWORD_ONLY" else now[position:][:1]):
            yield f"{path}: parameter {position} was {parameter}; they are now {now}"
    for name in _required(now) - _required(before):
        yield f"{path}: the parameter {name} is now required"
    if "<returns>" in template:
        yield from differences(template["<returns>"], function(), tolerance, f"{path}()")
