import re
import shutil
import subprocess
import zlib
from dataclasses import replace

import pytest
from PySide6.QtGui import QColor, QPalette

from moot_gui.report_pdf import document_pdf
from tests.support.records import PLANTS, bare, compose, full, with_text

pytestmark = pytest.mark.usefixtures("qapp")
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")


def read(pdf, option="-layout"):
    command = ["pdftotext", option, "-", "-"]
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()


def record_pdf(tuned):
    return document_pdf(compose(tuned))


def pages(record):
    return [" ".join(page.split()) for page in read(record_pdf(record)).split("\f")[:-1]]


@pytest.mark.parametrize("kind", PLANTS)
def test_it_is_a4_with_vector_plots(kind):
    pdf = record_pdf(bare(kind))
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\.\d+ (\d+)", pdf)
    assert set(sizes) == {(b"595", b"842")}
    assert b"/Subtype /Image" not in pdf


def test_a_dark_theme_changes_no_colour(qapp):
    def colours():
        streams = re.findall(rb"stream\n(x.*?)endstream", record_pdf(bare()), re.DOTALL)
        drawn = b"".join(zlib.decompressobj().decompress(stream) for stream in streams)
        return set(re.findall(rb"(?i)[\d.]+ [\d.]+ [\d.]+ scn", drawn))

    before, light = qapp.palette(), colours()
    qapp.setPalette(QPalette(QColor("black")))
    try:
        assert colours() == light
    finally:
        qapp.setPalette(before)
    assert len(light) > 4


@needs_poppler
def test_the_first_page_has_the_change_and_every_page_its_number():
    record = full(gain=30)
    found = pages(record)
    assert f"GAIN 30 {record.sheet.fields['GAIN']} %/%" in found[0]
    assert "The current tuning is unstable" in found[0]
    for number, page in enumerate(found, 1):
        assert page.endswith(f"Page {number} of {len(found)}")
        assert "TIC-101" in page


@pytest.mark.slow
@needs_poppler
@pytest.mark.parametrize("lines", [0, 12, 24, 36, 150])
def test_no_line_is_lost_and_no_table_is_split(lines):
    remarks = "\n".join(f"line{number}." for number in range(lines))
    found = pages(replace(full(), loop=replace(full().loop, remarks=remarks)))
    assert re.findall(r"line\d+\.", " ".join(found)) == remarks.split()
    (page,) = (page for page in found if "Margins and" in page)
    assert "Output disturbance: output travel" in page


@needs_poppler
def test_long_and_odd_text_stays_text_within_the_margins():
    record = with_text("<b>x</b> =1+1 " + "W" * 900 + " word" * 200)
    assert "<b>x</b> =1+1" in pages(record)[0]
    pattern = r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)"'
    boxes = [
        tuple(map(float, box)) for box in re.findall(pattern, read(record_pdf(record), "-bbox"))
    ]
    left, top, right, bottom = zip(*boxes, strict=True)
    assert min(*left, *top) > 38
    assert max(right) < 595 - 38
    assert max(bottom) < 842 - 28
