"""The report as one HTML file, with no script and no reference to anything outside it."""

from html import escape

from engine.export import document as look
from engine.export.document import Document, Drawing, Label, Paragraph, Part, Stroke, Table

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = f"""
@page {{ size: A4; margin: 15mm }}
html {{ color-scheme: only light; background: #fff; print-color-adjust: exact }}
body {{ font: 14px/1.4 system-ui, sans-serif; color: {look.INK}; max-width: 820px;
  margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }}
h1 {{ font-size: 1.7em; margin: 0 }}
h2 {{ font-size: 1.2em; color: {look.ACCENT}; margin: 1.3em 0 .4em; break-after: avoid }}
p {{ margin: .45em 0; white-space: pre-wrap }}
table {{ width: 100%; border-collapse: collapse; table-layout: fixed; margin: .6em 0 }}
th, td {{ text-align: left; vertical-align: top; padding: .2em .5em;
  border-bottom: 1px solid {look.GRID} }}
thead th, .formula {{ background: {look.SHADE} }}
.formula, .warning, .danger {{ padding: .3em .5em }}
.warning {{ background: {look.WARNING_FILL} }}
.danger {{ background: {look.DANGER_FILL} }}
.aside {{ color: {look.MUTED} }}
.strong {{ font-weight: bold }}
svg {{ display: block; width: 100%; height: auto }}
table, svg, .warning, .danger {{ break-inside: avoid }}
@media print {{ body {{ font-size: 9pt; max-width: none; margin: 0; padding: 0 }} }}
"""


def document_html(document: Document) -> str:
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(document.title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
        f'<h1>{escape(document.title)}</h1>\n<p class="aside">{escape(document.byline)}</p>',
    ]
    for section in document.sections:
        lines += [f"<h2>{escape(section.title)}</h2>", *map(_part, section.parts)]
    return "\n".join([*lines, "</body>\n</html>\n"])


def _part(part: Part) -> str:
    if isinstance(part, Paragraph):
        return f'<p class="{part.style}">{escape(part.text)}</p>'
    return _table(part) if isinstance(part, Table) else _svg(part)


def _table(table: Table) -> str:
    total = sum(table.shares)
    lines = ["<table>", *(f'<col style="width: {share / total:.1%}">' for share in table.shares)]
    if table.head:
        names = "".join(f'<th scope="col">{escape(name)}</th>' for name in table.head)
        lines.append(f"<thead><tr>{names}</tr></thead>")
    for row in table.texts:
        tags = ['<td class="strong">' if n == table.strong else "<td>" for n in range(len(row))]
        cells = (f"{tag}{escape(text)}</td>" for tag, text in zip(tags, row, strict=True))
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return "\n".join([*lines, "</table>"])


def _svg(drawing: Drawing) -> str:
    opening = (
        f'<svg viewBox="0 0 {look.WIDTH} {drawing.height:g}" role="img" '
        f'aria-label="{escape(drawing.description)}" font-size="{look.LABEL_SIZE}" '
        f'fill="{look.INK}" stroke-linejoin="round">'
    )
    return "\n".join([opening, *map(_mark, drawing.marks), "</svg>"])


def _mark(mark: Stroke | Label) -> str:
    if isinstance(mark, Label):
        weight = ' font-weight="bold"' if mark.bold else ""
        place = f'x="{mark.x:.1f}" y="{mark.y:.1f}" text-anchor="{mark.anchor}"'
        return f"<text {place}{weight}>{escape(mark.text)}</text>"
    points = " ".join(f"{x:.2f},{y:.2f}" for x, y in mark.points.tolist())
    dashes = f' stroke-dasharray="{" ".join(map(str, mark.dashes))}"' if mark.dashes else ""
    pen = f'fill="none" stroke="{mark.colour}" stroke-width="{mark.width}"{dashes}'
    return f'<polyline {pen} points="{points}"/>'
