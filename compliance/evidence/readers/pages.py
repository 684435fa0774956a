"""PDFs and images, drawn as a new PNG so that nothing of the file itself reaches a browser."""

import ctypes
import io
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from typing import Any

from PIL import Image, ImageOps

from compliance.evidence.readers.shown import (
    PAGES,
    Attached,
    Locked,
    NoSuchPlace,
    Opened,
    Place,
    Preview,
    neighbours,
    span,
)

_WIDTH, _LONG_SIDE, _HEIGHT, _GAP = 1000, 1300, 3000, 12
_FINE_PIXELS, _FINE_HEIGHT = 3_000_000, 30_000  # of a page that is drawn alone, to be zoomed
_FORMATS = ["PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP", "AVIF"]
_PHOTOMETRIC, _WHITE_IS_ZERO = 262, 0

# Gives the scale at which to draw a page of some width and height.
Scale = Callable[[float, float], float]
# Draws the page at an index, and adds to the notes.
Draw = Callable[[int, list[str], Scale], Image.Image]


@dataclass(frozen=True)
class Pdf:
    document: Any  # pypdfium2's


@dataclass(frozen=True)
class Frames:
    """`draw` gives the frame at an index, at its full size."""

    count: int
    draw: Callable[[int], Image.Image]


def open_pdf(content: bytes) -> Opened:
    """Open a PDF for preview, or raise Locked."""
    import pypdfium2

    raw = pypdfium2.raw
    try:
        pdf = pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise Locked from error
        raise
    pdf.init_forms()  # or no field is drawn

    def draw(index: int, notes: list[str], scale: Scale) -> Image.Image:
        page = pdf[index]
        notes += (f"Page {index + 1} {said}" for said in _annotations(raw, pdf, page))
        drawn: Image.Image = page.render(scale(*page.get_size())).to_pil()
        return drawn

    def read(attachment: Any) -> bytes:
        return bytes(attachment.get_data())

    notes = []
    if pdf.get_formtype() in (raw.FORMTYPE_XFA_FULL, raw.FORMTYPE_XFA_FOREGROUND):
        notes.append("This is an XFA form, whose entries may be missing here. Open it in Adobe Reader.")
    files = map(pdf.get_attachment, range(pdf.count_attachments()))
    attached = [Attached(file.get_name(), partial(read, file)) for file in files]
    return Opened(partial(_show, len(pdf), draw, notes), Pdf(pdf), attached, notes)


def _annotations(raw: Any, pdf: Any, page: Any) -> Iterator[str]:
    """What a reader shows only on a click or a scroll."""
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        hidden = raw.FPDFAnnot_GetFlags(annotation) & (raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW)
        if kind == raw.FPDF_ANNOT_WIDGET and pdf.formenv:
            is_button = raw.FPDFAnnot_GetFormFieldType(pdf.formenv, annotation) in (
                *(raw.FPDF_FORMFIELD_PUSHBUTTON, raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON),
            )
            if not is_button and (value := string(raw.FPDFAnnot_GetFormFieldValue, pdf.formenv, annotation)):
                name = string(raw.FPDFAnnot_GetFormFieldName, pdf.formenv, annotation)
                yield f"has the {'hidden ' if hidden else ''}field “{name}”, filled in as: {value}"
        elif kind == raw.FPDF_ANNOT_FILEATTACHMENT:
            yield "has a file pinned to it. Download the PDF to open that."
        elif kind not in (raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_LINK):
            key = b"V" if kind == raw.FPDF_ANNOT_WIDGET else b"Contents"
            if said := string(raw.FPDFAnnot_GetStringValue, annotation, key):
                yield f"has a {'hidden ' if hidden else ''}{'field' if key == b'V' else 'comment'}: {said}"
        raw.FPDFPage_CloseAnnot(annotation)


def string(getter: Callable[..., int], *about: object) -> str:
    """Return the text that one of PDFium's functions writes to a buffer."""
    buffer = ctypes.create_string_buffer(size := getter(*about, None, 0))
    getter(*about, ctypes.cast(buffer, ctypes.POINTER(ctypes.c_ushort)), size)
    return buffer.raw.decode("utf-16-le", "replace").strip("\0 \r\n")


def is_heic(content: bytes) -> bool:
    """Tell whether an image needs the HEIC decoder, which is installed only with OCR."""
    return content[4:8] == b"ftyp" and b"avif" not in content[8:32]


def open_image(content: bytes) -> Opened:
    """Open an image for preview. Its frames, or the strips of a very tall one, are its pages."""
    formats = _FORMATS
    if is_heic(content) and find_spec("pi_heif"):
        import pi_heif

        pi_heif.register_heif_opener(decode_threads=1)
        formats = [*formats, "HEIF"]
    image = Image.open(io.BytesIO(content), formats=formats)
    frames = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)  # a camera's extra frames are no pages

    def frame(index: int) -> Image.Image:
        image.seek(index)
        return _upright(image)

    def draw(index: int, notes: list[str], scale: Scale) -> Image.Image:
        return _fitted(frame(index), notes, scale)

    if frames > 1:
        return Opened(partial(_show, frames, draw, []), Frames(frames, frame))
    whole = _upright(image)
    tall = max(3 * whole.width, _HEIGHT)  # a long screenshot is cut into pages, and not shrunk to a ribbon

    def strip(index: int, notes: list[str], scale: Scale) -> Image.Image:
        return _fitted(whole.crop((0, index * tall, whole.width, min(whole.height, (index + 1) * tall))), notes, scale)

    def show(place: Place) -> tuple[Preview, bytes]:
        return _show(1, draw, [], place) if place.page else _show(-(-whole.height // tall), strip, [], place)

    return Opened(show, Frames(1, lambda index: whole))


def _upright(image: Image.Image) -> Image.Image:
    """The current frame with 8 bits a channel, square pixels and its top at the top."""
    inverted = getattr(image, "tag_v2", {}).get(_PHOTOMETRIC) == _WHITE_IS_ZERO
    across, down = (float(each or 0) for each in image.info.get("dpi", (0, 0)))
    size = image.size
    page = ImageOps.exif_transpose(image)
    if page.mode.startswith(("I", "F")):  # Pillow would clip these at 255, and never inverts them
        page = page.convert("F")
        low, high = (float(each) for each in page.getextrema())  # type: ignore[arg-type]
        low, high = (low, high) if low < high else (0, high or 1)
        page = page.point(lambda value: (value - low) * (255 / (high - low))).convert("L")
        page = ImageOps.invert(page) if inverted else page
    elif page.mode not in ("L", "RGB") or page.has_transparency_data:  # a 1-bit page would shrink by dropping lines
        page = page.convert("RGBA" if page.has_transparency_data else "L" if page.mode == "1" else "RGB")
    if down and 1.2 < across / down < 4:  # an ordinary fax has half as many lines as dots to the inch
        stretch = (1, across / down) if page.size == size else (across / down, 1)
        page = page.resize((round(page.width * stretch[0]), round(page.height * stretch[1])))
    return page


def _scale(width: float, height: float) -> float:
    return max(_LONG_SIDE / max(width, height), min(_WIDTH / width, _HEIGHT / height))


def _fine_scale(width: float, height: float) -> float:
    legible = max(math.sqrt(_FINE_PIXELS / (width * height)), _WIDTH / width)
    return min(legible, _FINE_HEIGHT / max(width, height))


def _fitted(page: Image.Image, notes: list[str], scale_of: Scale) -> Image.Image:
    if (scale := scale_of(*page.size)) >= 1:
        return page
    if scale < 0.35:
        notes.append("The picture is much reduced. Download the file to read small print.")
    return page.resize((max(1, round(page.width * scale)), max(1, round(page.height * scale))), reducing_gap=3)


def _show(count: int, draw: Draw, notes: Sequence[str], place: Place) -> tuple[Preview, bytes]:
    pages, preview = [], Preview(notes=list(notes), pages=count if place.page else 0)
    if place.page > count:
        raise NoSuchPlace
    shown = range(place.page - 1, place.page) if place.page else span(place, PAGES, count)
    if count > 1 and not place.page:
        which = f"Page {shown.stop} of {count:,} is" if len(shown) == 1 else ""
        preview.notes.insert(0, f"{which or f'Pages {shown.start + 1} to {shown.stop} of {count:,} are'} shown.")
        preview.more = neighbours(place, "pages", follows=shown.stop < count)
    for index in shown:
        try:
            pages.append(draw(index, preview.notes, _fine_scale if place.page else _scale))
        except Exception:  # the other pages are still of use
            preview.notes.append(f"Page {index + 1} cannot be drawn. Download the file to read it.")
    preview.picture = bool(pages)
    if pages and place.page:
        preview.size = pages[0].size
    return preview, _stacked(pages) if pages else b""


def _stacked(pages: list[Image.Image]) -> bytes:
    size = max(page.width for page in pages), sum(page.height + _GAP for page in pages) - _GAP
    sheet, top = Image.new("RGB", size, "#d3dae1"), 0
    for page in pages:
        sheet.paste("white", (0, top, page.width, top + page.height))
        sheet.paste(clear := page.convert("RGBA"), (0, top), clear)
        top += page.height + _GAP
    sheet.save(out := io.BytesIO(), "PNG", compress_level=3)
    return out.getvalue()
