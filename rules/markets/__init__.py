"""A shadow market: an auditor's estimate of commitment, dispatch and prices under Section 27.

`day`, `resources` and `result` are plain data. Only the modules that solve import numpy, scipy and HiGHS.
"""
