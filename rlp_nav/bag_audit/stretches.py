"""Cuts a flight into overlapping stretches of unbroken poses and commands, so memory stays flat."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from rlp_nav.bag_audit.records import STAMP_ROUNDING, Order, Position, Record

Array = Any
"""A numpy array, of real numbers or of x + iy."""

_FINEST = 0.02  # s
_SECONDS, _STEPS = 60.0, 600  # the least that a stretch lasts
_LEAD_IN = 0.25  # of a stretch
_FEWEST_POSES = 12
_GAP = 5.0  # usual intervals


@dataclass
class Stretch:
    """Poses at their own `times`, and the mean command in each `step` from the first of them.

    Attributes:
        first: the first pose that counts. Those before it let a model forget how it started.
    """

    times: Array
    points: Array
    yaws: Array
    step: float
    velocities: Array
    turn_rates: Array
    first: int


class Jumps:
    """Tells a jump in the pose from motion and noise."""

    def __init__(self) -> None:
        self._top_speed = self._jitter = 0.0
        self._count = 0
        self._last: Position | None = None
        self._velocity = 0j

    def note(self, order: Order) -> None:
        self._top_speed = max(self._top_speed, abs(order.velocity))

    def size(self, pose: Position) -> float:
        """Return how far the pose has jumped [m], which is 0 if it has not."""
        last, self._last = self._last, pose
        if last is None or (elapsed := pose.time - last.time) <= 0.0:
            return 0.0
        surprise = abs(pose.point - last.point - self._velocity * elapsed)
        possible = 2.5 * max(self._top_speed, abs(self._velocity)) * elapsed + 5.0 * self._jitter
        if self._count > _FEWEST_POSES and surprise > possible > 0.0:
            return surprise
        self._count += 1
        self._jitter += (surprise - self._jitter) / min(self._count, 50)
        self._velocity = (pose.point - last.point) / elapsed
        return 0.0


def stretches(
    records: Iterable[Record], pose_interval: float, order_interval: float
) -> Iterator[Stretch]:
    step = max(_FINEST, min(pose_interval, order_interval))
    length = max(_SECONDS, _STEPS * step)
    poses: list[Position] = []
    orders: list[Order] = []
    jumps, counts_from = Jumps(), -math.inf
    for record in records:
        if isinstance(record, Order):
            jumps.note(record)
            if orders and not record.time - orders[-1].time >= 0.0:
                orders.clear()
            orders.append(record)
            del orders[: -_STEPS if not poses else 0]
        if not isinstance(record, Position) or not orders:
            continue
        gap = record.time - poses[-1].time if poses else step
        is_unsteered = record.time - orders[-1].time > max(1.0, _GAP * order_interval)
        is_broken = not -1.0 < gap <= max(1.0, _GAP * pose_interval)
        if jumps.size(record) or is_broken or is_unsteered:
            yield from _finish(poses, orders, step, counts_from)
            poses, counts_from, gap = [], -math.inf, step
        if (
            gap >= 0.75 * step
            and not is_unsteered
            and record.time >= orders[0].time - STAMP_ROUNDING
        ):
            poses.append(record)
        if poses and poses[-1].time - poses[0].time > length:
            yield from _finish(poses, orders, step, counts_from)
            counts_from = poses[-1].time - 0.5 * _LEAD_IN * length
            poses = [pose for pose in poses if pose.time > counts_from - _LEAD_IN * length]
            stale = sum(order.time <= poses[0].time for order in orders)
            del orders[: max(0, stale - 1)]
    yield from _finish(poses, orders, step, counts_from)


def _finish(
    poses: list[Position], orders: list[Order], step: float, counts_from: float
) -> Iterator[Stretch]:
    times = np.array([pose.time for pose in poses])
    if (
        len(poses) - (first := int(np.searchsorted(times, counts_from))) < _FEWEST_POSES
        or not orders
    ):
        return
    edges = step * np.arange(math.ceil((times[-1] - times[0]) / step) + 2)
    given = np.array([order.time for order in orders]) - times[0]
    given = np.append(given, max(given[-1], edges[-1]) + step)

    def means(values: list[Any]) -> Array:
        travelled = np.append(0.0, np.cumsum(np.array(values) * np.diff(given)))
        return np.diff(np.interp(edges, given, travelled)) / step

    yield Stretch(
        times,
        np.array([pose.point for pose in poses]),
        np.unwrap([pose.yaw for pose in poses]),
        step,
        means([order.velocity for order in orders]),
        means([order.turn_rate for order in orders]),
        first,
    )
