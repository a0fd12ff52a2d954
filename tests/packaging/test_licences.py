"""Every collected file has an owner, and every owner a licence text."""

from importlib import metadata

import licences
import numpy as np
import pytest


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Installs a made-up distribution. The build tools need not be installed for these tests."""
    monkeypatch.syspath_prepend(tmp_path)

    def install(name, files, headers=""):
        info = f"{name}-1.0.dist-info"
        files = {f"{info}/METADATA": f"Name: {name}\nVersion: 1.0\n{headers}", **files}
        for file, text in {**files, f"{info}/RECORD": ",,\n".join([*files, ""])}.items():
            (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / file).write_text(text)
        return metadata.PathDistribution(tmp_path / info)

    install("pyinstaller", {"pyinstaller-1.0.dist-info/COPYING.txt": "launcher"})
    install("spdx", {f"spdx/data/{name}.txt": name for name in ("LGPL-3.0", "GPL-3.0")})
    return install


@pytest.mark.slow
def test_the_list_follows_what_was_collected(site, tmp_path):
    entries = [
        ("numpy/version.py", np.version.__file__, "DATA"),
        ("rich/console.pyc", "build/console.pyc", "DATA"),
        ("json/decoder.pyc", "build/decoder.pyc", "DATA"),
        ("engine/startup.py", "engine/startup.py", "DATA"),
    ]
    parts = licences.components(entries)
    assert [part.name for part in parts] == ["numpy", "pyinstaller", "Python", "rich"]
    folder = tmp_path / "licences"
    licences.write(parts, folder)
    assert "PYTHON SOFTWARE FOUNDATION" in (folder / "Python/LICENSE.txt").read_text("utf-8")
    assert np.__version__ in (folder / "README.txt").read_text()


@pytest.mark.slow
def test_a_file_of_unknown_origin_stops_the_build(site, tmp_path):
    with pytest.raises(SystemExit, match=r"No licence is known for libstray\.so"):
        licences.components([("libstray.so", str(tmp_path / "libstray.so"), "BINARY")])


def test_a_package_without_a_text_stops_the_build(site, tmp_path):
    bare = site("bare", {"bare/license.py": ""}, "License-Expression: MIT")
    with pytest.raises(SystemExit, match="No licence text was found for bare"):
        licences.write([licences.from_distribution(bare)], tmp_path / "licences")


def test_the_lgpl_brings_its_text_and_the_gpl(site):
    toolkit = site("toolkit", {}, "License-Expression: LGPL-3.0-only")
    texts = licences.from_distribution(toolkit).texts
    assert {name: file.read_text() for name, file in texts.items()} == {
        "LGPL-3.0.txt": "LGPL-3.0",
        "GPL-3.0.txt": "GPL-3.0",
    }
