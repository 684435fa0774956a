"""Drives rapidocr's two models: one finds lines of text, and the other reads them. Import it only through `ocr`."""

import math
import statistics
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime  # noqa: F401 - rapidocr would notice its absence only later, and less plainly
import rapidocr
from numpy.typing import NDArray
from PIL import Image

from compliance.extraction.readers.layout import Drawn, Piece

Quad = NDArray[np.float64]  # the corners of a line of text, clockwise from its top left

_MODELS = {"Det": "PP-OCRv6_det_small.onnx", "Rec": "PP-OCRv6_rec_small.onnx"}
_MOST_PIXELS, _SEARCHED_PIXELS = 16_000_000, 1_200_000
_LONGEST_TILE, _OVERLAP = 2.0, 0.1  # as parts of the picture's width
_LEAST_SCORE, _SURE_SCORE = 0.6, 0.95
_SAMPLE = 3  # lines that are read to tell which way is up
_LONGEST_LINE = 150  # times its height
_WIDE_GAP = 0.65  # of a line's height, which includes a margin
_SKEW_STEP, _SKEW_STEPS = math.radians(0.1), 25  # tried on each side of the slope that the lines' boxes show
_MOST_INK = 60_000  # pixels
# The model knows many languages, so it may take a speck for an accent, or give the wide Chinese form of a digit.
_PLAIN = {code: unicodedata.normalize("NFKD", chr(code))[0] for code in (*range(0xC0, 0x132), *range(0xFF01, 0xFF5F))}


def read(image: Image.Image, *, may_turn: bool) -> Drawn:
    """Find the text in a picture."""
    image = _on_white(image)
    quads, turned = list(_lines(image)), 0
    if may_turn and sum(_width(quad) - _height(quad) for quad in quads) < 0:
        (image, quads), turned = _turned(image, quads), 90
    if may_turn and quads and _is_upside_down(image, quads):
        (image, quads), turned = _turned(*_turned(image, quads)), turned + 180
    drawn, angles = Drawn(size=image.size, turned=turned, by_ocr=True), []
    for quad in (part for line in _joined(quads) for part in _split(image, line)):
        text, score = _recognised(_cropped(image, quad))
        if score >= _LEAST_SCORE and text:
            (left, top), (right, bottom) = quad.min(axis=0).tolist(), quad.max(axis=0).tolist()
            drawn.pieces.append(Piece(text, (left, top, right, bottom), _height(quad), apart=True))
            across, down = quad[1] - quad[0]
            angles.append((math.atan2(down, across), _width(quad) ** 2))  # a long line shows the slope far better
    drawn.skew = _sharpest_skew(image, drawn.pieces, _weighted_median(angles))
    return drawn


@cache
def _engine() -> Any:
    """Given a model's path, rapidocr never downloads it."""
    folder = Path(rapidocr.__file__).parent / "models"
    settings = {
        **{f"{task}.model_path": str(folder / name) for task, name in _MODELS.items()},
        "EngineConfig.onnxruntime.intra_op_num_threads": 1,
        "EngineConfig.onnxruntime.inter_op_num_threads": 1,
        "Global.use_cls": False,
        "Global.use_preprocess_img": False,
        "Global.use_vertical_padding": False,
        "Global.text_score": 0,
        "Det.limit_type": "min",
        "Det.limit_side_len": 32,  # so that it keeps the size that it is given
    }
    return rapidocr.RapidOCR(params=settings)


def _on_white(image: Image.Image) -> Image.Image:
    if (factor := math.ceil(math.sqrt(image.width * image.height / _MOST_PIXELS))) > 1:
        image = image.reduce(factor)
    page = Image.new("RGB", image.size, "white")
    page.paste(image, mask=image if image.mode == "RGBA" else None)
    return page


def _lines(image: Image.Image) -> Iterator[Quad]:
    """A long screenshot is searched in overlapping tiles, since its text would be lost if it were shrunk whole."""
    width = max(image.width, 600)
    step, overlap = round(width * _LONGEST_TILE), round(width * _OVERLAP)
    for start in range(0, image.height, step):
        top = max(0, start - overlap)
        tile = image.crop((0, top, image.width, min(image.height, start + step + overlap)))
        scale = min(1.5, math.sqrt(_SEARCHED_PIXELS / (tile.width * tile.height)))
        size = [max(32, round(side * scale / 32) * 32) for side in tile.size]
        found = _engine()(tile.resize((size[0], size[1])), use_det=True, use_rec=False)
        boxes = getattr(found, "boxes", None)
        for corners in () if boxes is None else boxes:
            quad = _ordered(np.array(corners, dtype=float) * np.divide(tile.size, size) + (0, top))
            if start <= quad[:, 1].mean() < start + step:
                yield quad


def _ordered(corners: Quad) -> Quad:
    """Begin with the side that runs most nearly to the right."""
    sides = np.roll(corners, -1, axis=0) - corners
    return np.roll(corners, -int(np.argmin(np.abs(np.arctan2(sides[:, 1], sides[:, 0])))), axis=0)


def _turned(image: Image.Image, quads: list[Quad]) -> tuple[Image.Image, list[Quad]]:
    """By a quarter, clockwise."""
    moved = [_ordered(np.column_stack((image.height - quad[:, 1], quad[:, 0]))) for quad in quads]
    return image.transpose(Image.Transpose.ROTATE_270), moved


def _is_upside_down(image: Image.Image, quads: list[Quad]) -> bool:
    longest = [_cropped(image, quad) for quad in sorted(quads, key=_width)[-_SAMPLE:]]
    starts = [line.crop((0, 0, min(line.width, 10 * line.height), line.height)) for line in longest]
    as_it_is = sum(_recognised(start)[1] for start in starts)
    if as_it_is >= _SURE_SCORE * len(starts):
        return False
    return sum(_recognised(start.transpose(Image.Transpose.ROTATE_180))[1] for start in starts) > as_it_is


def _joined(quads: list[Quad]) -> list[Quad]:
    """Join the parts of a line that overlap, or a digit that lies in both would be read twice."""
    lines: list[Quad] = []
    ends: list[tuple[float, float]] = []  # the middle of each line's right side
    for quad in sorted(quads, key=lambda quad: quad[0, 0]):
        (across, down), height = quad[[0, 3]].mean(axis=0).tolist(), _height(quad)
        end = tuple(quad[[1, 2]].mean(axis=0).tolist())
        met = (n for n, (x, y) in enumerate(ends) if across < x < end[0] and abs(y - down) < height / 3)
        if (index := next(met, None)) is None:
            lines.append(quad.copy())
            ends.append(end)
        else:
            lines[index][1:3], ends[index] = quad[1:3], end
    return lines


def _split(image: Image.Image, quad: Quad) -> Iterator[Quad]:
    """Cut a line at each wide gap, since the model takes the cells of a tight table for one line."""
    grey = np.asarray(_cropped(image, quad).convert("L"), dtype=float)
    height, width = grey.shape
    contrast = np.abs(grey - np.median(grey))
    ink = contrast > contrast.max() / 4
    is_rule = ink.all(axis=0)
    inked = np.flatnonzero(ink[height // 6 : height - height // 6].any(axis=0) & ~is_rule).tolist()
    gaps = [(left, right) for left, right in pairwise(inked) if right - left > 1]
    pitches = [later - earlier for (_, earlier), (_, later) in pairwise(gaps)]
    letter = min(statistics.median(pitches or [0]), _WIDE_GAP * height)  # a typewriter's one space is wide too
    wide = [(left, right) for left, right in gaps if right - left > max(_WIDE_GAP * height, 2 * letter)]
    cuts = [
        (left + right) / 2 / width
        for (left, right), (end, _) in pairwise([*wide, (width, width)])
        if end - right > height / 8  # a bar by itself would be read as a 1
    ]
    top, bottom = quad[1] - quad[0], quad[2] - quad[3]
    for start, end in pairwise([0, *cuts, 1]):
        yield np.array([quad[0] + start * top, quad[0] + end * top, quad[3] + end * bottom, quad[3] + start * bottom])


def _cropped(image: Image.Image, quad: Quad) -> Image.Image:
    height = max(1, round(_height(quad)))
    size = min(max(1, round(_width(quad))), _LONGEST_LINE * height), height
    corners = quad[[0, 3, 2, 1]].flatten().tolist()
    return image.transform(size, Image.Transform.QUAD, corners, Image.Resampling.BICUBIC, fillcolor="white")


def _recognised(line: Image.Image) -> tuple[str, float]:
    found = _engine().recognize_txt([np.asarray(line)[:, :, ::-1]])
    return found.txts[0].translate(_PLAIN).strip(), float(found.scores[0])


def _width(quad: Quad) -> float:
    return math.dist(quad[0], quad[1])


def _height(quad: Quad) -> float:
    return math.dist(quad[0], quad[3])


def _sharpest_skew(image: Image.Image, pieces: list[Piece], rough: float) -> float:
    """The slope along which the ink falls most sharply into rows.

    The boxes of short cells come out level on a page that is a little skewed, which would put one end of each row of a
    tight table in the next.
    """
    ink = []
    for piece in pieces:
        left, top, right, bottom = map(round, piece.box)
        if right > left and bottom > top:
            grey = np.asarray(image.crop((left, top, right, bottom)).convert("L"), dtype=float)
            contrast = np.abs(grey - np.median(grey))
            found = np.argwhere(contrast > contrast.max() / 2)
            ink.append(found[:: len(found) * len(pieces) // _MOST_INK + 1] + np.array((top, left)))
    if not sum(map(len, ink)):
        return rough
    down, across = np.concatenate(ink).T

    def sharpness(skew: float) -> int:
        depths = down - across * math.tan(skew)
        return int(np.square(np.bincount((depths - depths.min()).round().astype(int))).sum())

    steps = sorted(range(-_SKEW_STEPS, _SKEW_STEPS + 1), key=abs)
    return max((rough + step * _SKEW_STEP for step in steps), key=sharpness)


def _weighted_median(weighted: list[tuple[float, float]]) -> float:
    rest = sum(weight for _, weight in weighted) / 2
    for value, weight in sorted(weighted):
        if (rest := rest - weight) <= 0:
            return value
    return 0
