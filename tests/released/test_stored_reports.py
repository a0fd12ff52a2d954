"""A report of today has every key and every row of the stored reports of format 1."""

from pathlib import Path

import pytest

from tests.released.observe import among_samples, read_file

TUNE = (
    "tune --data resources/examples/heat_exchanger.csv --block deltav --pv-span 80 --out-span 100 "
    "--jdi 0.3 --tag TIC-101"
)


def keys(content, path=()):
    items = content.items() if isinstance(content, dict) else ()
    return {path}.union(*(keys(value, (*path, key)) for key, value in items))


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_a_report_has_all_that_the_stored_one_has(moot, suffix, tmp_path):
    with among_samples(tmp_path):
        run = moot(TUNE, "--current", "GAIN=1.2 RESET=500", "--report", f"now.{suffix}")
        assert run.status == 0, run.err
        stored, now = (read_file(Path(f"{name}.{suffix}")) for name in ("report-1", "now"))
    assert keys(stored) - keys(now) == set()
