"""Record what a release does: `python -m tests.released.record CHECKOUT`.

The code of the checkout runs the cases of `cases.py`, in a process of its own, and the record goes
to records/VERSION.json. Add cases for what the release adds first. Never remake an older record.
"""

import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.released import cases
from tests.released.observe import (
    HERE,
    ROOT,
    among_samples,
    command_options,
    run_commands,
    run_python,
)
from tests.released.template import template_of


def unused_flags(options, lines):
    """Return the flags, as "command flag", that none of the command lines uses."""
    runs = [run[run.index("moot") :] for line in lines for run in line.split(" && ")]
    return [
        f"{command} {flag}"
        for command, flags in options.items()
        for flag in flags
        if not any(run.startswith(f"{command} ") and flag in shlex.split(run) for run in runs)
    ]


def write_record(checkout):
    """Record the checkout. This process must not have imported `engine` yet."""
    sys.path.insert(0, checkout)
    import engine

    assert Path(engine.__file__).is_relative_to(checkout), engine.__file__
    record, seen = {"options": command_options(), "commands": {}, "python": {}}, set()
    unused = unused_flags(record["options"], cases.COMMANDS)
    assert not unused, f"No case uses {unused}"
    functions = [name for name in engine.__all__ if name not in cases.PYTHON]
    for part, run, listed in (
        ("commands", run_commands, cases.COMMANDS),
        ("python", run_python, dict.fromkeys(functions, "exact") | cases.PYTHON),
    ):
        for case, precision in listed.items():
            with tempfile.TemporaryDirectory() as folder, among_samples(Path(folder)):
                record[part][case] = [precision, template_of(run(case), seen)]
    (HERE / f"records/{engine.__version__}.json").write_text(_line_a_case(record), "utf-8")


def _line_a_case(record):
    def compact(value):
        return json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)

    def lines(entries):
        return ",\n".join(f"{compact(case)}:{compact(entry)}" for case, entry in entries.items())

    parts = ",\n".join(f'"{part}":{{\n{lines(entries)}\n}}' for part, entries in record.items())
    return f"{{\n{parts}\n}}\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    code = "import sys, tests.released.record as record; record.write_record(sys.argv[1])"
    checkout = Path(sys.argv[1]).resolve()
    sys.exit(subprocess.call([sys.executable, "-B", "-c", code, checkout], cwd=ROOT))
