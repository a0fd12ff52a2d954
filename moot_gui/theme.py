"""The light and dark colours, and following the system between them."""

from dataclasses import asdict, dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget


@dataclass(frozen=True)
class Colours:
    """A theme. Its curves are Okabe and Ito's blue and orange, which suit colour-blind eyes."""

    window: str
    card: str
    control: str
    border: str
    grid: str
    text: str
    muted: str
    faint: str
    accent: str
    on_accent: str
    error: str
    warning: str
    warning_fill: str
    measurement: str
    output: str


LIGHT = Colours(
    window="#eceff3", card="#ffffff", control="#f5f7f9", border="#c6cdd6", grid="#e6e9ee",
    text="#1a222c", muted="#566270", faint="#a3acb7", accent="#0b63a5", on_accent="#ffffff",
    error="#b3261e", warning="#7d4e00", warning_fill="#fff3d6",
    measurement="#0072b2", output="#d55e00",
)  # fmt: skip
DARK = Colours(
    window="#15181d", card="#20252c", control="#2b313a", border="#464f5b", grid="#30363f",
    text="#e7ebf0", muted="#a4aebb", faint="#68727f", accent="#62b5ee", on_accent="#0c1b27",
    error="#ff9088", warning="#f3c563", warning_fill="#3c3218",
    measurement="#56b4e9", output="#e69f00",
)  # fmt: skip

_STYLE = """
QFrame#card, QFrame#page {{ background: {card}; border: none; border-radius: 8px }}
QFrame#page {{ border-top-left-radius: 0; padding: 4px }}
QTabBar::tab {{ background: {card}; border: none; font-weight: 600;
    border-top-left-radius: 8px; border-top-right-radius: 8px; padding: 7px 12px }}
QTabBar::tab:!selected {{ background: transparent; color: {muted} }}
QTabBar::tab:!selected:hover {{ color: {text} }}
QTabBar::tab:focus {{ color: {accent} }}
QFrame#banner {{ background: {warning_fill}; border: 1px solid {warning}; border-radius: 8px }}
QLabel#step {{ background: {accent}; color: {on_accent}; border-radius: 10px; font-weight: 600 }}
QLabel[tone="muted"] {{ color: {muted} }}
QLabel[tone="warning"] {{ color: {warning} }}
QLabel[tone="error"] {{ color: {error} }}
QLineEdit {{ background: {card}; border: 1px solid {border}; border-radius: 5px; padding: 3px 5px }}
QLineEdit:focus, QLineEdit[mark="chosen"] {{ border: 2px solid {accent}; padding: 2px 4px }}
QLineEdit[mark="bad"] {{ border: 2px solid {error}; padding: 2px 4px }}
QPushButton {{ background: {control}; border: 1px solid {border}; border-radius: 5px;
    padding: 4px 14px; outline: none }}
QPushButton:hover {{ border-color: {accent} }}
QPushButton:pressed {{ background: {grid} }}
QPushButton:checked, QPushButton#primary {{ background: {accent}; border-color: {accent};
    color: {on_accent} }}
QPushButton:focus, QPushButton#primary:focus {{ border: 2px solid {text}; padding: 3px 13px }}
QPushButton#choice {{ padding: 4px 7px }}
QPushButton#choice:focus {{ padding: 3px 6px }}
QPushButton#fold {{ background: transparent; border: 1px solid transparent; color: {accent};
    padding: 0 2px 0 0 }}
QPushButton#value {{ padding: 0; border-color: {grid} }}
QPushButton#value:hover {{ border-color: {accent} }}
QPushButton#value:focus {{ border: 1px solid {text} }}
QLabel#preview {{ background: {card}; border-radius: 8px; padding: 8px }}
QPushButton#fold:focus {{ border-color: {text} }}
QPushButton:disabled, QPushButton#primary:disabled {{ background: {control}; border-color: {grid};
    color: {faint} }}
QPushButton::menu-indicator {{ subcontrol-position: right center; right: 4px }}
DropDown {{ background: {control}; border: 1px solid {border}; border-radius: 5px; padding: 4px 6px;
    combobox-popup: 0; selection-background-color: {accent}; selection-color: {on_accent} }}
DropDown:hover {{ border-color: {accent} }}
DropDown:focus {{ border: 2px solid {text}; padding: 3px 5px }}
DropDown::drop-down {{ border: none }}
DropDown QAbstractItemView {{ background: {card}; border: 1px solid {border}; outline: none;
    selection-background-color: {accent}; selection-color: {on_accent} }}
QCheckBox::indicator:unchecked {{ border: 1px solid {faint}; border-radius: 2px }}
QRadioButton::indicator {{ width: 12px; height: 12px; border-radius: 7px;
    border: 1px solid {faint} }}
QRadioButton::indicator:checked {{ width: 6px; height: 6px; border: 4px solid {accent} }}
QMenu {{ background: {card}; border: 1px solid {border}; padding: 4px 0 }}
QMenu::item {{ padding: 4px 20px }}
QMenu::item:selected {{ background: {accent}; color: {on_accent} }}
QMenu::item:disabled {{ background: {card}; color: {faint} }}
QFrame#rule {{ background: {grid} }}
QScrollArea, QScrollArea > QWidget > QWidget#scrolled {{ background: transparent; border: none }}
QProgressBar {{ background: {grid}; border: none; border-radius: 3px; max-height: 6px }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px }}
"""


def colours() -> Colours:
    """Return the theme in force."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def scaled_font(widget: QWidget, factor: float, *, bold: bool = False) -> QFont:
    font = QFont(widget.font())
    font.setPointSizeF(widget.fontInfo().pointSizeF() * factor)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font


def fitted_font(font: QFont, text: str, room: float) -> QFont:
    """Return `font`, made smaller if `text` would not fit in `room` pixels."""
    fitted = QFont(font)
    while QFontMetricsF(fitted).horizontalAdvance(text) > room and fitted.pointSizeF() > 5:
        fitted.setPointSizeF(fitted.pointSizeF() - 0.5)
    return fitted


def follow_system(app: QApplication) -> None:
    """Apply the system's light or dark theme, now and whenever it changes."""
    at_start = colours()  # for desktops that give a palette and name no scheme
    schemes = {Qt.ColorScheme.Dark: DARK, Qt.ColorScheme.Light: LIGHT}

    def follow(scheme: Qt.ColorScheme) -> None:
        apply(app, schemes.get(scheme, at_start))

    app.setStyle("Fusion")
    follow(app.styleHints().colorScheme())
    app.styleHints().colorSchemeChanged.connect(follow)


def apply(app: QApplication, theme: Colours) -> None:
    Role = QPalette.ColorRole
    palette = QPalette(QColor(theme.control), QColor(theme.window))
    inks = (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)
    roles = dict.fromkeys(inks, theme.text) | {
        Role.Base: theme.card,
        Role.AlternateBase: theme.control,
        Role.ToolTipBase: theme.card,
        Role.PlaceholderText: theme.muted,
        Role.Highlight: theme.accent,
        Role.Accent: theme.accent,
        Role.Link: theme.accent,
        Role.HighlightedText: theme.on_accent,
    }
    for role, colour in roles.items():
        palette.setColor(role, QColor(colour))
    for role in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(theme.faint))
    app.setPalette(palette)
    app.setStyleSheet(_STYLE.format(**asdict(theme)))
