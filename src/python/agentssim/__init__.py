"""Network games steered from data. This package drives the `agentssim` tool, which it finds in AGENTSSIM or on PATH."""

from ._commands import design, run
from ._errors import DesignError, Error, InputError
from ._market import Market
from ._regulator import Regulator
from ._results import Design, Record, Result

__all__ = ["Design", "DesignError", "Error", "InputError", "Market", "Record", "Regulator", "Result", "design", "run"]
