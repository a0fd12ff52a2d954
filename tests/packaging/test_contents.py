"""What the build takes and what it leaves out."""

from pathlib import Path

import module_choice
import native_choice
import product
import pytest

import engine

QT = {"PySide6.QtCore", "PySide6.QtNetwork", "PySide6.QtOpenGL"}


@pytest.fixture
def tree(tmp_path):
    files = {
        "pyproject.toml": '[tool.hatch.build.targets.wheel]\npackages = ["app"]',
        "app/__init__.py": "import scipy\nfrom app import late",
        "app/__main__.py": "",
        "app/late.py": "def fit():\n    from scipy import optimize\n    return scipy.signal.step",
        "app/examples/new/trend.xlsx": "",
        "app/__pycache__/late.cpython-311.pyc": "",
        "app/.DS_Store": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def test_new_modules_and_data_are_found_unasked(tree):
    assert product.modules(tree) == ["app", "app.late"]
    assert product.data_files(tree) == [Path("app/examples/new/trend.xlsx")]


def test_late_and_lazy_imports_are_seen(tree):
    assert product.outside_imports(tree) == {"scipy", "scipy.optimize", "scipy.signal"}


def test_the_real_tree_has_its_version_database_and_manual():
    assert product.version() == engine.__version__
    assert {Path("pareto_db/fronts.h5"), Path("resources/help/manual.md")} <= {
        *product.data_files()
    }


def test_scipy_is_left_out_until_the_source_imports_it():
    loaded = {"numpy", "scipy", "scipy.io"}
    assert "scipy" in module_choice.decide({"numpy"}, loaded, QT).excluded
    choice = module_choice.decide({"scipy.io", "scipy.io.loadmat"}, loaded, QT)
    assert "scipy" not in choice.excluded
    assert choice.needed == ["scipy.io"]


def test_qt_modules_that_a_library_loads_are_kept():
    choice = module_choice.decide({"PySide6.QtCore"}, QT - {"PySide6.QtNetwork"}, QT)
    assert choice.needed == ["PySide6.QtCore", "PySide6.QtOpenGL"]
    assert QT & {*choice.excluded} == {"PySide6.QtNetwork"}


def test_dependencies_are_followed_but_not_their_extras():
    found = module_choice.dependencies(["numba>=0.1", "rich", "absent; python_version < '3'"])
    assert {"numba", "llvmlite", "numpy", "markdown-it-py"} <= found
    assert not {"absent", "ipywidgets"} & found


def trimmed(links, others=(), platform="linux"):
    entries = [(place, place, "EXTENSION" if "abi3" in place else "BINARY") for place in links]
    kept = native_choice.trim([*entries, *others], lambda place: {*links[place]}, platform)
    return {place for place, _, _ in kept}


def test_libraries_go_with_the_plugin_that_needed_them():
    kept = {
        "libpython3.11.so.1.0": ["libc.so.6"],
        "llvmlite/binding/libllvmlite.so": ["libstdc++.so.6"],
        "PySide6/Qt/plugins/platforms/libqxcb.so": ["libxcb-cursor.so.0", "libfontconfig.so.1"],
        "libxcb-cursor.so.0": ["libxcb-image.so.0"],
        "libxcb-image.so.0": ["libxcb.so.1"],
    }
    dropped = {
        "PySide6/Qt/plugins/platforms/libqvnc.so": ["libQt6Network.so.6"],
        "PySide6/Qt/lib/libQt6Network.so.6": ["libkrb5.so.3"],
        "libkrb5.so.3": [],
        "libfontconfig.so.1": ["libexpat.so.1"],
        "libexpat.so.1": [],
    }
    link = ("libQt6Network.so.6", "PySide6/Qt/lib/libQt6Network.so.6", "SYMLINK")
    assert trimmed(kept | dropped, [link]) == {*kept}


def test_a_library_that_the_build_machine_lacks_stops_the_build():
    with pytest.raises(SystemExit, match=r"libxcb-cursor\.so\.0"):
        trimmed({"PySide6/Qt/plugins/platforms/libqxcb.so": ["libxcb-cursor.so.0"]})


def test_windows_names_match_in_any_case():
    kept = {
        "python311.dll": ["KERNEL32.dll"],
        "PySide6/plugins/platforms/qwindows.dll": ["QT6GUI.dll"],
        "PySide6/Qt6Gui.dll": [],
    }
    dropped = {"PySide6/opengl32sw.dll": [], "ucrtbase.dll": []}
    assert trimmed(kept | dropped, platform="win32") == {*kept}


def test_an_unused_framework_goes_whole():
    gui, net = (f"PySide6/Qt/lib/{name}.framework" for name in ("QtGui", "QtNetwork"))
    links = {
        "PySide6/QtGui.abi3.so": ["QtGui"],
        f"{gui}/Versions/A/QtGui": [],
        f"{net}/Versions/A/QtNetwork": [],
    }
    current = [(f"{framework}/Versions/Current", "A", "SYMLINK") for framework in (gui, net)]
    assert trimmed(links, current, "darwin") == {
        "PySide6/QtGui.abi3.so",
        f"{gui}/Versions/A/QtGui",
        f"{gui}/Versions/Current",
    }


def test_the_source_imports_only_what_the_program_depends_on():
    declared = module_choice.dependencies(product.project()["project"]["dependencies"])
    imported = {name.partition(".")[0] for name in product.outside_imports()}
    assert imported & module_choice._packages_outside(declared) == set()
