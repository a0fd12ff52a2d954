"""The manual, in a window that can stay open beside the main one."""

from PySide6.QtGui import QTextBlock, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from moot_gui import theme
from moot_gui.widgets.layouts import column
from resources import help_pages


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("MOOTuning manual")
        self.resize(760, 620)
        self.browser = QTextBrowser()
        self.browser.setFont(theme.scaled_font(self, 1.1))
        self.browser.setAccessibleName("Manual")
        self.browser.document().setDocumentMargin(20)
        self.browser.setMarkdown("\n".join(help_pages()))
        self._add_spacing()
        column(self.browser, on=self)

    def go_to(self, heading: str) -> None:
        for block in self._headings():
            if block.text() == heading:
                top = block.document().documentLayout().blockBoundingRect(block).top()
                self.browser.verticalScrollBar().setValue(int(top))
                return

    def _headings(self) -> list[QTextBlock]:
        document = self.browser.document()
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        return [block for block in blocks if block.blockFormat().headingLevel()]

    def _add_spacing(self) -> None:
        """Make room above headings and inside table cells, where Qt's Markdown leaves none."""
        for block in self._headings()[1:]:
            style = block.blockFormat()
            style.setTopMargin(20)
            style.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(style)
        for frame in self.browser.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                cells = frame.format()
                cells.setCellPadding(4)
                frame.setFormat(cells)
