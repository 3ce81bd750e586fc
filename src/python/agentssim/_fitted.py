from __future__ import annotations

from functools import cached_property

from ._folders import InFolder, Record
from ._influence import Influence, read_influence


class Fitted(InFolder, Record):
    """What a design and an audit have in common: a game that was fitted to a log."""

    agents: list[str]

    @property
    def fit(self) -> Record | None:
        """How far to trust a fit that is not exact: its held_out_error, no_change_error, warnings and why_too_poor."""
        fit: Record | None = self.get("fit")
        return fit

    @cached_property
    def influence(self) -> Influence | None:
        """Each agent's multiplier and key_player. None unless the whole game was fitted."""
        self._require_unchanged()
        return read_influence(self.folder, self.agents)
