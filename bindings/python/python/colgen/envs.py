"""Gymnasium environments on the engine's own loop. They need `pip install colgen[envs]`."""

import threading
from collections.abc import Sequence
from typing import Any, ClassVar

import gymnasium
import numpy as np
from gymnasium.utils import EzPickle
from numpy.typing import NDArray

from . import _native
from .instance import Instance
from .model import Model
from .solving import as_instance

Features = NDArray[np.float32]
Instances = Instance | Model | Sequence[Instance | Model]

# A feature is the inverse hyperbolic sine of a float, and so lies within this.
LARGEST_FEATURE = 711.0


class _ColumnGeneration(gymnasium.Env[Features, np.int64], EzPickle):
    """An episode solves the root LP of one instance. Where there are several, each reset draws one, or takes the one
    whose place is `options["instance"]`. An environment belongs to the thread that resets it first.
    """

    method: ClassVar[str]

    def __init__(self, instances: Instances, render_mode: None = None) -> None:
        if render_mode is not None:
            raise ValueError("these environments draw nothing, so render_mode must be None")
        self.instances = [as_instance(it) for it in (instances if isinstance(instances, Sequence) else [instances])]
        if not self.instances:
            raise ValueError("an environment needs an instance")
        EzPickle.__init__(self, self.instances)
        self.action_names, self.feature_names = _native.Environment.names(self.instances[0]._native, self.method)
        self.action_space = gymnasium.spaces.Discrete(len(self.action_names))
        self.observation_space = gymnasium.spaces.Box(-LARGEST_FEATURE, LARGEST_FEATURE, (len(self.feature_names),))
        self._prepared: dict[int, _native.Environment] = {}
        self._place: int | None = None
        self._thread: int | None = None

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Features, dict[str, Any]]:
        self._expect_own_thread()
        super().reset(seed=seed)
        drawn = int(self.np_random.integers(len(self.instances)))
        place = range(len(self.instances))[(options or {}).get("instance", drawn)]
        if place not in self._prepared:
            self._prepared[place] = _native.Environment(self.instances[place]._native, self.method)
        self._place = place
        self._prepared[place].reset(int(self.np_random.integers(2**63)))
        return self._state()

    def step(self, action: np.int64 | int) -> tuple[Features, float, bool, bool, dict[str, Any]]:
        if not 0 <= action < len(self.action_names):
            raise ValueError(f"there is no action {action}")
        reward, terminated, truncated = self._engine().step(int(action))
        features, info = self._state()
        return features, reward, terminated, truncated, info

    def action_masks(self) -> NDArray[np.bool_]:
        """For each action, whether it is open."""
        return np.array(self._engine().state()[1])

    def _engine(self) -> _native.Environment:
        if self._place is None:
            raise gymnasium.error.ResetNeeded("reset the environment before its first step")
        self._expect_own_thread()
        return self._prepared[self._place]

    def _expect_own_thread(self) -> None:
        self._thread = self._thread or threading.get_ident()
        if self._thread != threading.get_ident():
            raise RuntimeError("this environment belongs to the thread that reset it first; make one for each thread")

    def _state(self) -> tuple[Features, dict[str, Any]]:
        features, allowed, master, cost, rule = self._engine().state()
        info = {"instance": self._place, "master": master, "action_mask": np.array(allowed, dtype=np.int8)}
        info |= {name: value for name, value in {"cost": cost, "rule": rule}.items() if value is not None}
        return np.array(features, dtype=np.float32), info


class PaperEnv(_ColumnGeneration):
    """The paper's environment. Each step picks one of the five prunings, and adds one column.

    The reward is 1 if the pruned network's column lowers the LP, 0 if it does not, and -1 if that network has none. The
    last step adds `100 ** (LP value / integer value)`. An episode is truncated after 10 s of counted work.
    `info` has the `master`'s value, and the `cost` of the best plan once there is one.
    """

    method = "paper"


class FastEnv(_ColumnGeneration):
    """The root of the fast engine. Each step picks a tactic, which holds for a few iterations.

    The reward is minus the counted work, in units of what the engine's own rule needs for this instance, so a return
    above -1 beats that rule. An episode is truncated at three units, and loses one more. A tactic that has just failed
    is closed, and the rule's is taken in its place. `info` has the `action_mask`, the `rule`'s action, and the `master`'s value.
    """

    method = "root"


gymnasium.register("colgen/Paper-v0", entry_point="colgen.envs:PaperEnv")
gymnasium.register("colgen/Fast-v0", entry_point="colgen.envs:FastEnv")
