"""Network games steered from data. This package drives the `agentssim` tool, which it finds in AGENTSSIM or on PATH."""

from ._audit import Audit
from ._commands import audit, design, load, run, sweep
from ._design import Design
from ._errors import DesignError, Error, InputError, ToolWarning
from ._folders import Record
from ._market import Market
from ._regulator import Regulator
from ._results import Result
from ._sweep import Sweep

__all__ = [
    "Audit", "Design", "DesignError", "Error", "InputError", "Market", "Record", "Regulator", "Result", "Sweep", "ToolWarning",
    "audit", "design", "load", "run", "sweep",
]
