import os
import subprocess
import sys
import tempfile

import numba
import numpy as np
import platformdirs
import pytest

from engine.jit import cache
from engine.jit.lanes import WIDTH, first, if_less, load, spread, store, total


def _arithmetic(rows):
    a, b = load(rows, 0), load(rows, 1)
    store(rows, 2, if_less(a, b, abs(a - 2.0) / b, 3.0 * a + spread(0.5)))
    return first(a) + total(b * b)


def test_compiled_lanes_do_what_their_python_definitions_do():
    plain = np.random.default_rng(0).normal(size=(3, WIDTH))
    compiled = plain.copy()
    assert numba.njit(_arithmetic)(compiled) == pytest.approx(_arithmetic(plain))
    np.testing.assert_allclose(compiled, plain, rtol=1e-14)


@pytest.fixture
def homeless(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda *_, **__: tmp_path / "file" / "x")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return cache.cache_folder.__wrapped__


def test_without_a_home_the_cache_is_among_the_temporary_files(homeless, tmp_path):
    assert homeless().parent.parent == tmp_path


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps a temporary folder for each user")
def test_a_folder_that_others_can_write_is_not_trusted(homeless):
    homeless().parent.chmod(0o777)
    assert homeless() is None


def test_every_file_of_kernels_is_in_the_fingerprint():
    listed = {file for pattern in cache.KERNEL_SOURCES for file in cache._ENGINE.glob(pattern)}
    using = {
        f
        for f in cache._ENGINE.rglob("*.py")
        if "engine.jit.compile import" in f.read_text("utf-8")
    }
    assert using
    assert using <= listed


def _python(code):
    root = cache._ENGINE.parent
    return subprocess.run(
        [sys.executable, "-c", code], cwd=root, capture_output=True, text=True, check=True
    ).stdout.split()


def test_an_estimate_and_the_command_line_need_no_numba():
    assert _python(
        "import sys, engine.cli, engine.startup; from engine import Plant;"
        "from engine.model.request import Request; from engine.tuning.interpolate import estimate;"
        "pid = estimate(Request(Plant(0.6, 10, 0.2, 5), 2, {'Jdi': 0, 'Jr': 0.2}));"
        "print(round(pid.Kp, 1), 'numba' in sys.modules)"
    ) == ["2.9", "False"]


@pytest.mark.slow
def test_after_one_load_nothing_is_compiled_again():
    _python("from engine import startup; startup.load()")
    assert _python(
        "from numba.core import event; from engine import *; from engine import startup\n"
        "with event.install_recorder('numba:compile') as compiles:\n"
        "    plant = Plant(2, 3, 0, 40); tune(plant, 3, controller='pi'); tune(plant, 2)\n"
        "    evaluate_many(plant, pareto_front(plant, 2, method='ws').pids)\n"
        "print(len(compiles.buffer), startup.is_compiled())"
    ) == ["0", "True"]
