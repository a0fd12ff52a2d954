"""Workbooks, MATLAB files, limits and progress."""

import datetime
import struct
import zipfile
import zlib

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from engine.model.errors import InputError
from engine.reading import read_recording
from engine.reading.tables import limits
from tests.engine.reading.bump import (
    INPUT,
    OUTPUT,
    TIME,
    assert_bump,
    moment,
    plain,
    read,
    workbook,
)


def rows(stamp=float, value=float):
    cells = zip(TIME.tolist(), INPUT.tolist(), OUTPUT.tolist(), strict=True)
    return [["Time", "OP", "PV"], *([stamp(t), value(u), value(y)] for t, u, y in cells)]


def version73(path, **arrays):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, array in arrays.items():
            file.create_dataset(name, data=np.atleast_2d(array), compression="gzip")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return path


def edited(path, old, new):
    """A workbook with one replacement in its XML."""
    result = path.with_name("edited.xlsx")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return result


@pytest.mark.parametrize(
    "stamp", [float, moment, lambda t: moment(t).time(), lambda t: datetime.timedelta(seconds=t)]
)
@pytest.mark.parametrize("value", [float, lambda number: str(number).replace(".", ",")])
def test_kinds_of_cell(tmp_path, stamp, value):
    assert_bump(read(workbook(tmp_path / "a.xlsx", Data=rows(stamp, value))))


def test_a_table_away_from_the_corner_under_a_title(tmp_path):
    table = [[None, None, *row] for row in rows()]
    table[101][4] = "#N/A"
    trend = read(workbook(tmp_path / "a.xlsx", Data=[[], [None, "Bump test"], [], *table]))
    assert_bump(trend, without=[100])


def test_text_opened_as_one_column(tmp_path):
    assert_bump(read(workbook(tmp_path / "a.xlsx", Data=[[line] for line in plain()])))


def test_sheets(tmp_path):
    path = workbook(
        tmp_path / "a.xlsx", About=[["Gain", 2]], Empty=[], Run=rows(), Short=rows()[:101]
    )
    recording = read_recording(path)
    assert (recording.sheets, recording.sheet) == (("About", "Empty", "Run", "Short"), "Run")
    assert_bump(recording.trend())
    for sheet in ("short", 4, "4"):
        assert len(read_recording(path, sheet=sheet).trend().time) == 100
    for sheet in ("About", "Empty", "Nope", 0):
        with pytest.raises(InputError, match="`sheet`"):
            read_recording(path, sheet=sheet)


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"<sheetData>", b'<dimension ref="A1:XFD1048576"/><sheetData>'), (b'"C301"', b'"XFD900000"')],
)
def test_a_sheet_of_enormous_range_is_refused(tmp_path, old, new):
    with pytest.raises(InputError, match="million cells"):
        read_recording(edited(workbook(tmp_path / "a.xlsx", Data=rows()), old, new))


@pytest.mark.parametrize(
    "content",
    [
        {"t": TIME, "u": INPUT, "y": OUTPUT, "Ts": 1.0, "about": "a bump", "poles": [1, 2]},
        {"data": np.column_stack([TIME, INPUT, OUTPUT])},
        {"ans": np.array([TIME, INPUT, OUTPUT])},
    ],
)
@pytest.mark.parametrize("how", [{"format": "4"}, {}, {"do_compression": True}])
def test_matlab_arrays(tmp_path, content, how):
    savemat(tmp_path / "a.mat", content, **how)
    assert_bump(read(tmp_path / "a.mat"))


def test_a_matlab_structure_with_time(tmp_path):
    signals = np.array([(OUTPUT,), (INPUT,)], dtype=[("values", object)])
    savemat(tmp_path / "a.mat", {"scope": {"time": TIME, "signals": signals, "blockName": "S"}})
    trend = read(tmp_path / "a.mat")
    assert_bump(trend)
    assert trend.choice.input == "scope.signals(2).values"


def test_matlab_version_73(tmp_path):
    arrays = {"run/time": TIME, "run/OP": INPUT, "run/PV": OUTPUT}
    assert_bump(read(version73(tmp_path / "a.mat", **arrays)))


def test_a_damaged_version_73_is_refused(tmp_path):
    path = version73(tmp_path / "a.mat", t=TIME, u=INPUT, y=OUTPUT)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="damaged"):
        read_recording(path)


def test_files_past_the_limit_are_refused_unread(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with h5py.File(tmp_path / "a.mat", "w") as file:
        file.create_dataset("y", shape=(1, 10**9), dtype="f8", compression="gzip")
    packed = zlib.compress(struct.pack("<II", 14, 10**9))
    head = b"MATLAB 5.0".ljust(124) + b"\0\1IM"
    (tmp_path / "b.mat").write_bytes(head + struct.pack("<II", 15, len(packed)) + packed)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.infolist()[0].file_size = 10**9
    for name in ("a.csv", "a.mat", "b.mat", "a.xlsx"):
        with pytest.raises(InputError, match="200 MB"):
            read_recording(tmp_path / name)
    with pytest.raises(InputError, match="5 million rows"):
        read_recording("OP,PV\n" + "1,2\n" * (limits.MOST_ROWS + 1))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read"),
        (b"", "empty"),
        (bytes(range(256)) * 9, "not text"),
        (b"\xd0\xcf\x11\xe0 old", "xls"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_other_files_are_refused_by_cause(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_recording(tmp_path / "a.csv")


@pytest.fixture(params=["text", "workbook", "matlab"])
def source(request, tmp_path):
    if request.param == "workbook":
        return workbook(tmp_path / "a.xlsx", Data=rows(), More=rows())
    savemat(tmp_path / "a.mat", {"t": TIME, "u": INPUT, "y": OUTPUT}, do_compression=True)
    return tmp_path / "a.mat" if request.param == "matlab" else "\n".join(plain())


@pytest.mark.slow
@pytest.mark.parametrize("error", [ValueError, OSError])
def test_progress_rises_and_cancels_at_any_report(source, error):
    reports = []
    read_recording(source, progress=reports.append)
    assert (reports[0], reports[-1]) == (0, 1)
    assert np.diff(reports).min() > -1e-12
    for stop in set(reports):

        def cancel(done, stop=stop):
            if done >= stop:
                raise error("cancelled")

        with pytest.raises(error, match=r"^cancelled$"):
            read_recording(source, progress=cancel)
