"""Stops an install that would build a broken rules engine. All the metadata is in pyproject.toml."""

import os
import sys

from setuptools import setup

FLAG = "-DPyEval_CallObject=PyObject_CallObject"

# pip builds durable-rules after this, in a process that we cannot give the flag to.
if sys.version_info >= (3, 13) and FLAG not in os.environ.get("CPPFLAGS", ""):
    sys.exit(
        "durable-rules calls a function that Python 3.13 removed. Run the same command again after this one:\n\n"
        f'    export CPPFLAGS="-O2 {FLAG}"\n'
    )

setup()
