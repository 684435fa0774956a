"""Recognises the text in a picture, if the extra `ocr` is installed."""

import os

from PIL import Image

from compliance.extraction.readers.layout import Drawn

HOW_TO_INSTALL = (
    "Scans and photos are not read, because OCR is not installed. "
    "Install caiso-compliance with its extra “ocr”, on Python 3.11 to 3.14 and not on an Intel Mac."
)
# Each is read when its library loads.
_SETTINGS = {
    "ORT_DISABLE_TELEMETRY": "1",  # ONNX Runtime would report to its maker
    "OPENBLAS_NUM_THREADS": "1",  # a thread for each core would use up the sandbox's memory
    "OPENCV_FOR_THREADS_NUM": "1",
}


class NotInstalled(Exception):
    """The extra `ocr` is missing, or part of it is."""


def read(image: Image.Image, *, may_turn: bool = True) -> Drawn:
    """Find the text in a picture, which may be skewed, on its side or upside down."""
    os.environ.update(_SETTINGS)
    try:
        from compliance.extraction.readers import recognition

        return recognition.read(image, may_turn=may_turn)
    except (ImportError, FileNotFoundError) as error:  # a library or a model
        raise NotInstalled from error
