"""Pages as one PDF, at true paper size."""

from collections.abc import Iterable
from pathlib import Path

from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from hullsmith.export.drawing.ink import Ink, Line, Solid, Words
from hullsmith.export.drawing.lettering import EM_PER_CAPITAL, FONT_FILE
from hullsmith.export.saving.files import SIGNATURE

FONT = "DejaVuSans"


def write_pdf(path: Path, pages: Iterable[Ink]) -> None:
    registerFont(TTFont(FONT, FONT_FILE))
    canvas = Canvas(str(path), invariant=True, initialFontName=FONT)
    canvas.setCreator(SIGNATURE)
    canvas.setTitle("Drawings")
    for page in pages:
        canvas.setPageSize((page.size[0] * mm, page.size[1] * mm))
        canvas.scale(mm, mm)
        canvas.setLineJoin(1)
        pen = None
        for mark in page.marks:
            if isinstance(mark, Words):
                _write(canvas, mark)
                continue
            trace = canvas.beginPath()
            for ring in mark.rings if isinstance(mark, Solid) else [mark.points]:
                trace.moveTo(*ring[0].tolist())
                for point in ring[1:].tolist():
                    trace.lineTo(*point)
            if isinstance(mark, Solid):
                canvas.setFillColor(mark.colour)
            elif mark.pen != pen:
                pen = mark.pen
                canvas.setStrokeColor(pen.colour)
                canvas.setLineWidth(pen.width)
                canvas.setDash(list(pen.dashes))
            canvas.drawPath(trace, stroke=isinstance(mark, Line), fill=isinstance(mark, Solid))
        canvas.showPage()
    canvas.save()


def _write(canvas: Canvas, words: Words) -> None:
    canvas.saveState()
    canvas.translate(*words.at)
    canvas.rotate(words.rotation)
    canvas.scale(words.width_factor, 1)
    canvas.setFillColor(words.colour)
    canvas.setFont(FONT, words.height * EM_PER_CAPITAL)
    draw = {"left": canvas.drawString, "centre": canvas.drawCentredString, "right": canvas.drawRightString}
    draw[words.align](0, 0, words.text)
    canvas.restoreState()
