"""What each release did, as its record in records/ tells, still works. `record.py` makes them."""

import json

import pytest

from tests.released.observe import HERE, among_samples, command_options, run_commands, run_python
from tests.released.record import unused_flags
from tests.released.template import TOLERANCES, differences

RECORDS = {path.stem: json.loads(path.read_bytes()) for path in sorted(HERE.glob("records/*.json"))}


def recorded(part):
    return [
        pytest.param(
            case,
            TOLERANCES[precision],
            template,
            id=f"{version} {case.splitlines()[-1]}",
            marks=[pytest.mark.slow] * ("fopid" in case and "--optimize" in case),
        )
        for version, record in RECORDS.items()
        for case, (precision, template) in record[part].items()
    ]


def test_the_first_release_has_its_record():
    assert "0.1.0" in RECORDS


@pytest.mark.parametrize("version", RECORDS)
def test_every_flag_is_there_and_takes_a_value_or_not_as_before(version):
    never_accepted = {f".moot {command}.--current: is gone" for command in ("goal", "multiloop")}
    assert set(differences(RECORDS[version]["options"], command_options(), 0)) <= never_accepted


@pytest.mark.parametrize("version", RECORDS)
def test_the_record_uses_every_flag_of_every_command(version):
    record = RECORDS[version]
    assert unused_flags(record["options"], record["commands"]) == []
    assert {run["status"] for _, run in record["commands"].values()} >= {0, 2, 3}


@pytest.mark.parametrize(("line", "tolerance", "template"), recorded("commands"))
def test_a_command_answers_and_writes_as_before(line, tolerance, template, tmp_path):
    with among_samples(tmp_path):
        assert list(differences(template, run_commands(line), tolerance)) == []


@pytest.mark.parametrize(("code", "tolerance", "template"), recorded("python"))
def test_python_gives_what_it_gave(code, tolerance, template, tmp_path):
    with among_samples(tmp_path):
        assert list(differences(template, run_python(code), tolerance)) == []
