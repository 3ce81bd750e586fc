from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import AnyPath, Array, Limits, Workspace, flags, vector
from ._conversation import Conversation, packed
from ._results import Design, Result


class Regulator:
    """Our regulator, for a market of yours. It probes without restarts, designs, and steers; or steers at once by a `design`.

    `phase` and `certified` are those of the last intervention. `options` are flags of `agentssim regulate`, such as
    noise_bound=0.01 or probe_range=(-1, 1).
    """

    def __init__(
        self, target: ArrayLike | None = None, budget: Limits | None = None, *, bounds: Limits | None = None,
        design: Design | AnyPath | None = None, out: AnyPath | None = None, force: bool = False, **options: object,
    ) -> None:
        workspace = Workspace(out, force)
        saved = design.folder if isinstance(design, Design) else design
        self._tool = Conversation([
            "regulate", *workspace.values("target", target), *workspace.limits("budget", budget),
            *workspace.limits("bounds", bounds), *flags(design=saved, **options)], workspace)
        self.phase = "probe" if design is None else "steer"
        self.certified = False
        self.why_not_certified: str | None = None

    def intervene(self, actions: ArrayLike) -> Array:
        """The interventions for this round's actions. Raises DesignError, and ends the run, if the probe gives no design."""
        reply = self._tool.ask({"actions": packed(vector("actions", actions))})
        self.phase, self.certified = reply["phase"], reply["certified"]
        self.why_not_certified = reply.get("why_not_certified")
        return np.array(reply["interventions"], dtype=np.float64)

    def close(self) -> None:
        """Ends the run, and waits for its folder."""
        self._tool.close()

    @property
    def result(self) -> Result:
        """After close()."""
        return self._tool.result()

    def __enter__(self) -> Regulator:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
