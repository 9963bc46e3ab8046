"""Checks a plan: how near its tube and its hold come to a reach or a wall."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf, sqrt

from rlp_nav.core.guard.escape import ROUNDING, EscapePlan
from rlp_nav.core.guard.tube import Segment
from rlp_nav.core.knowledge.threats import Reach, Threats
from rlp_nav.core.knowledge.walls import Barrier

_WALL_SPLITS = 5


def from_pursuers(plan: EscapePlan, threats: Threats, give_up_below: float = -inf) -> float:
    """Return the least distance between what is left of `plan` and any reach."""
    legs, drift, zones = plan.legs_from(threats.time), plan.drift, threats.nearest_first
    extent = _extent(plan, legs, threats.pose.position) if len(zones) > 1 else inf
    least = inf
    for gap, zone in zones:
        if gap - extent >= least or least < give_up_below:
            break
        least = min(least, abs(plan.hold - zone.centre) - plan.range_radius - zone.radius)
        for threat in threats.of(zone) if least >= give_up_below else ():
            best = -inf
            for reach in threat:
                best = max(best, from_reach(reach, legs, drift))
                if best >= least:
                    break
            else:
                least = best
    return least


def from_reach(reach: Reach, legs: Sequence[Segment], drift: float) -> float:
    """Return the least distance, at any one time, between a reach and the vehicle."""
    full_at = (reach.cap - reach.radius) / reach.speed
    least = inf
    for leg in legs:
        start = leg.start
        end = leg.end if leg.end < reach.lifetime else reach.lifetime
        if start > end:
            break
        offset = leg.origin - reach.centre
        if start < full_at:
            until = end if end < full_at else full_at
            gap = _least_gap(offset, leg.velocity, drift + reach.speed, start, until) - reach.radius
            if gap - leg.error < least:
                least = gap - leg.error
            start = full_at
        if start <= end:
            gap = _least_gap(offset, leg.velocity, drift, start, end) - reach.cap
            if gap - leg.error < least:
                least = gap - leg.error
    return least


def from_walls(
    plan: EscapePlan, threats: Threats, enough: float, give_up_below: float = -inf
) -> float:
    """Return how near what is left of `plan` comes to a wall; infinite if it keeps `enough`."""
    least = inf
    for barrier in threats.barrier_gaps:
        if least >= give_up_below:
            least = min(least, from_barrier(plan, threats, barrier, enough, give_up_below))
    return least


def from_barrier(
    plan: EscapePlan, threats: Threats, barrier: Barrier, enough: float, give_up_below: float
) -> float:
    gap, here = threats.barrier_gaps[barrier], threats.pose.position
    if gap - _extent(plan, legs := plan.legs_from(threats.time), here) >= enough:
        return inf
    if gap <= 0.0:  # it has to cross the edge to get out
        return gap + min(0.0, barrier.nearest(plan.hold)[0] - plan.wall_radius - enough)
    least = barrier.distance((plan.hold,), enough + plan.wall_radius) - plan.wall_radius
    for leg in legs:
        is_near = gap - _leg_extent(leg, here, plan.drift) < enough
        if is_near and least >= min(enough, give_up_below):
            least = min(least, _from_edge(barrier, leg, plan.drift, enough, _WALL_SPLITS))
    return least if least < enough else inf


def path_keeps(plan: EscapePlan, barrier: Barrier, gap: float, least: float) -> bool:
    """Whether the commanded path keeps `least` from a barrier that it starts at `gap` from."""
    if gap <= 0.0:
        runs, stride = pairwise(plan.path), plan.dynamics.stride
        return not barrier.is_solid or all(
            _is_shallow(barrier, *run, least, stride) for run in runs
        )
    least = max(least, ROUNDING)
    return all(barrier.distance(run, least) >= least for run in pairwise(plan.path))


def runs_clear(plan: EscapePlan, threats: Threats) -> bool:
    """Whether a plan has a run, whose commanded path meets no wall and goes no deeper into one."""
    return plan.heading is not None and all(
        path_keeps(plan, barrier, gap, min(gap, 0.0) - ROUNDING)
        for barrier, gap in threats.barrier_gaps.items()
    )


def _is_shallow(barrier: Barrier, at: complex, end: complex, least: float, stride: float) -> bool:
    """Whether a run keeps `least`, which is negative inside a solid, at the end of each stride."""
    spare = 0.0
    while at != end and spare >= 0.0:
        share = max(spare, stride) / abs(end - at)
        at = end if share >= 1.0 else at + share * (end - at)
        spare = barrier.nearest(at)[0] - least
    return spare >= 0.0


def _extent(plan: EscapePlan, legs: Sequence[Segment], point: complex) -> float:
    """Return the furthest that a vehicle which flies `plan` can be from `point`."""
    extent = abs(plan.hold - point) + plan.range_radius
    for leg in legs:
        extent = max(extent, _leg_extent(leg, point, plan.drift))
    return extent


def _leg_extent(leg: Segment, point: complex, drift: float) -> float:
    offset = leg.origin - point
    first, last = abs(offset + leg.velocity * leg.start), abs(offset + leg.velocity * leg.end)
    return (first if first > last else last) + leg.error + drift * leg.end


def _least_gap(
    offset: complex, velocity: complex, growth: float, start: float, end: float
) -> float:
    """Minimise the convex function |offset + velocity * t| - growth * t over [start, end]."""
    speed_squared = abs(velocity) ** 2
    excess = speed_squared - growth * growth
    time = end
    if excess > 0.0:
        product = offset.conjugate() * velocity
        time = (growth * abs(product.imag) / sqrt(excess) - product.real) / speed_squared
        time = start if time < start else end if time > end else time
    return abs(offset + velocity * time) - growth * time


def _from_edge(barrier: Barrier, leg: Segment, drift: float, enough: float, splits: int) -> float:
    """Return the least distance between a wall and the vehicle, or at least `enough`.

    A path that meets a wall counts as going its whole length into it.
    """
    start, end = leg.origin + leg.velocity * leg.start, leg.origin + leg.velocity * leg.end
    first, last = leg.error + drift * leg.start, leg.error + drift * leg.end
    if (distance := barrier.distance((start, end), enough + last)) <= 0.0:
        return -last - abs(end - start)
    if distance - last >= enough or distance - first < enough or not splits:
        return distance - last
    # The tube widens as it goes, and may be near the wall only where it is narrow.
    middle = 0.5 * (leg.start + leg.end)
    halves = replace(leg, end=middle), replace(leg, start=middle)
    return min(_from_edge(barrier, half, drift, enough, splits - 1) for half in halves)
