"""Lays out rectangular parts on sheets and rolls with the least waste.

>>> parts = [Part(1800, 580, 2), Part(600, 400, 3)]
>>> plan = solve(Job(parts, stock=[Stock(2440, 1220)], kerf=3.2))
>>> plan.status, len(plan.sheets)
('optimal', 1)
"""

from . import _native
from ._errors import Error, InputError, OffcutWarning, Place
from ._job import Job
from ._plan import Plan
from ._records import Layout, Part, Placement, Record, Sheet, Stock, Unplaced
from ._search import Progress, solve

__version__: str = _native.VERSION

__all__ = [
    "Error",
    "InputError",
    "Job",
    "Layout",
    "OffcutWarning",
    "Part",
    "Place",
    "Placement",
    "Plan",
    "Progress",
    "Record",
    "Sheet",
    "Stock",
    "Unplaced",
    "solve",
]

# Tracebacks and pickles then use the public names, which stay the same.
for _name in __all__:
    globals()[_name].__module__ = __name__
