"""A loop file of 0.1.0 gives the tuning that the window of 0.1.0 showed for it.

That window's code saved the files of loops/, and its solver gave the figures of loops/tunings.json.
"""

import json

import pytest

from tests.released.observe import HERE, ROOT, among_samples
from tests.released.template import TOLERANCES, differences

TUNINGS = json.loads((HERE / "loops/tunings.json").read_bytes())


@pytest.mark.parametrize("file", TUNINGS)
def test_a_saved_loop_is_tuned_as_the_window_tuned_it(moot, file, tmp_path):
    with among_samples(tmp_path):
        run = moot("tune --json --loop", ROOT / file)
    assert run.status == 0, run.err
    assert list(differences(TUNINGS[file], run.json, TOLERANCES["optimised"])) == []
