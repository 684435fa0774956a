"""Suggests facts from the pickled text on standard input, and writes them as JSON. Run as a program, in the sandbox."""

import json
import pickle
import sys
from dataclasses import asdict

from compliance.extraction.suggesting import suggest

if __name__ == "__main__":
    text = pickle.load(sys.stdin.buffer)  # noqa: S301  # the service pickled it, and takes only JSON back
    json.dump(asdict(suggest(text)), sys.stdout, default=str)
