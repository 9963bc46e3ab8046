"""What each of the evader node's inputs is connected to."""

from dataclasses import dataclass

from rclpy.node import Node

from rlp_nav.core.live import LiveEvader, PoseFix
from rlp_nav.nodes.clock import NodeClock
from rlp_nav.nodes.inputs.frames import Frames
from rlp_nav.nodes.outputs.warnings import Warnings
from rlp_nav.nodes.parameters import Parameters
from rlp_nav.settings.scenario import Scenario


@dataclass(frozen=True)
class Wiring:
    node: Node
    settings: Parameters
    evader: LiveEvader
    clock: NodeClock
    frames: Frames
    warnings: Warnings

    @property
    def scenario(self) -> Scenario:
        return self.settings.scenario

    def body_yaw(self, fix: PoseFix, now: float, yaw_rate: float) -> float:
        """Return a holonomic vehicle's yaw halfway through a period at this rate from `now`."""
        return self.evader.yaw_at(now, fix) + 0.5 * yaw_rate * self.scenario.tuning.period
