"""The responses as a picture for a document: on white, at a fixed size, headed by the tuning."""

import textwrap

from PySide6.QtCore import QBuffer, QCoreApplication, QEvent, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from engine.blocks import standard_rows
from engine.model import Pid
from moot_gui import theme
from moot_gui.plots.response_figure import ResponseFigure
from moot_gui.state.job import Answer

SIZE = QSize(1100, 600)
_PNG_SCALE = 2
_LINE = 130
"""The most characters in a line of the heading."""


def png(answer: Answer, time_unit: str) -> bytes:
    image = QImage(SIZE * _PNG_SCALE, QImage.Format.Format_RGB32)
    _draw(answer, time_unit, image)
    return png_of(image)


def png_of(image: QImage) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def svg(answer: Answer, time_unit: str) -> bytes:
    buffer, generator = QBuffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setResolution(QImage(1, 1, QImage.Format.Format_RGB32).logicalDpiY())
    generator.setSize(SIZE)
    generator.setViewBox(QRect(0, 0, SIZE.width(), SIZE.height()))
    generator.setTitle("Closed-loop responses")
    generator.setDescription("\n".join(_headings(answer, time_unit)))
    _draw(answer, time_unit, generator)
    return bytes(buffer.data().data())


def _draw(answer: Answer, time_unit: str, device: QPaintDevice) -> None:
    figure = ResponseFigure(theme.LIGHT, _headings(answer, time_unit))
    try:
        figure.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        figure.resize(SIZE)
        figure.set_time_unit(time_unit)
        figure.show_curves(answer.curves, answer.span)
        figure.show()
        QCoreApplication.sendPostedEvents(figure.ci, QEvent.Type.LayoutRequest)
        page = QRectF(0, 0, device.width(), device.height())
        with QPainter(device) as painter:
            painter.fillRect(page, theme.LIGHT.card)
            figure.scene().render(painter, page, QRectF(0, 0, SIZE.width(), SIZE.height()))
    finally:
        figure.hide()
        figure.deleteLater()


def _headings(answer: Answer, time_unit: str) -> list[str]:
    tuning = answer.tuning
    scan = f", scan time {tuning.request.scan:g}" if tuning.request.scan else ""
    lines = [
        f"Standard form:  {_settings(tuning.pid, time_unit)}    (Ms {tuning.costs.Ms:.2f})",
        *textwrap.wrap(f"Plant {tuning.plant.formula()}, times in {time_unit}{scan}", _LINE),
    ]
    if sheet := answer.tuning.sheet:
        fields = (f"{r.name} {r.text} {r.unit}".strip() for r in sheet.rows if not r.switch)
        lines += textwrap.wrap(f"On {sheet.target.block.title}:  {',  '.join(fields)}", _LINE)
    if answer.job.pinned:
        verdict = "    (not drawn: it does not suit this plant)" * ("pinned" not in answer.curves)
        lines.append(f"Pinned:    {_settings(answer.job.pinned, time_unit)}{verdict}")
    return lines


def _settings(pid: Pid, time_unit: str) -> str:
    Kp, Ti, Td, beta, _ = (row.text for row in standard_rows(pid, time_unit))
    return f"Kp {Kp},  Ti {Ti} {time_unit},  Td {Td} {time_unit},  beta {beta}"
