"""How deep a cut the slack pays for. To begin one that cannot be finished is slower than none."""

from cmath import rect
from collections.abc import Iterator
from copy import copy
from functools import partial
from itertools import chain, islice
from math import inf

from rlp_nav.core.guard.dynamics import Dynamics
from rlp_nav.core.guard.escape import Escape, EscapePlan, away
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.motion import wrap
from rlp_nav.core.routing.discs import Work
from rlp_nav.core.steering.cones import Cones, Shut
from rlp_nav.core.steering.deadline import Deadline
from rlp_nav.core.steering.escapes import escapes_after
from rlp_nav.core.steering.follower import Follower, quiet_stride
from rlp_nav.core.steering.free_space import FreeSpace
from rlp_nav.core.steering.wind import cruising, ground_speed

HORIZON = 8.0  # radii ahead, past which launches would change the answer
_SHALLOWER = 0.88  # of a depth that is too dear
_SLIGHTEST = 0.04  # of a radius: a cut that is no deeper saves nothing
_LEANS = (0.0, 0.01, 0.04, 0.12, 0.35)  # rad outward from the cutting angle, which is the quickest
_SHIFTS = (-0.04, 0.0, 0.04)  # rad from the last escape, where it is too deep for a cutting angle


def escapes_judged(dynamics: Dynamics) -> int:
    """Those after the first that is safe are seldom quicker, unless it has to turn back."""
    return 1 if dynamics.can_stop else 4


def leaning_runs(
    cutting: float, threats: Threats, last: EscapePlan | None
) -> list[tuple[float, float]]:
    """Return escapes that lean toward the goal, each as a heading and the least length to run."""
    side = 1.0 if wrap(away(threats, threats.pose.position) - cutting) >= 0.0 else -1.0
    leans = list(_LEANS)
    if last is not None and last.heading is not None and threats.depth > 0.0:
        leans += [side * wrap(last.heading - cutting) + shift for shift in _SHIFTS]
    headings = [cutting + side * lean for lean in sorted(leans)]
    return [(heading, into_the_zone(threats, heading)) for heading in headings]


def into_the_zone(threats: Threats, heading: float) -> float:
    """Return the distance to the middle of the chord that a course cuts from the nearest zone."""
    zone = threats.nearest_first[0][1]
    sight = (zone.centre - threats.pose.position) * rect(1.0, -heading)
    return max(0.0, sight.real) if abs(sight.imag) < zone.radius else 0.0


def shallower(zone: Zone, depth: float, space: FreeSpace) -> float:
    """Return the next depth to try, after one that is too dear."""
    depth *= _SHALLOWER
    return depth if depth > space.widest + _SLIGHTEST * zone.radius else 0.0


def first_too_dear(
    follower: Follower,
    start: Threats,
    deadline: Deadline,
    due: float,
    shut: Shut | None,
    depths: dict[Zone, float],
) -> Work[tuple[Zone, float] | None]:
    """Walk the quiet path. Return the first cut with no escape in time, and how deep it goes."""
    space, pose, time, flown = deadline.space, start.pose, start.time, 0.0
    dynamics = space.dynamics
    to_gain = 1.0 - abs(pose.last.velocity) / dynamics.speed
    time += to_gain * (dynamics.response_time + 0.5 * dynamics.speed_ramp)
    while flown < HORIZON:
        threats = space.feasibility.quiet(pose, list(space.radii), 2, space.barriers)
        aim = follower.aim(cones := Cones(threats, space, True, shut, depths))
        yield 150.0 + 0.5 * len(space.radii)
        if cones.unknown_core is not None:
            yield from space.find_core(cones.unknown_core)
            continue
        cut = next(_cuts(threats, aim.heading, aim.left, deadline), None)
        if (cut is None and aim.is_last) or aim.gap is not None:
            break
        if cut and depths.get(cut[0]) != 0.0 and flown:
            threats.pose = cruising(pose.position, aim.heading, dynamics, pose)
            cutting = copy(follower).aim(Cones(threats, space, False, shut)).heading
            cutting = cruising(pose.position, cutting, dynamics, pose).heading
            time_left = due - time - space.lookahead
            if not (yield from _is_in_time(threats, cutting, deadline, time_left)):
                return cut[0], min(cut[1], depths.get(cut[0], inf))
        if (stride := quiet_stride(threats, space)) > aim.left:
            break
        pose = cruising(pose.position + rect(stride, aim.heading), aim.heading, dynamics, pose)
        time += stride / ground_speed(aim.heading, dynamics.speed, space.ground.wind)
        flown += min(1.0, stride / threats.nearest_first[0][1].radius)
    return None


def _is_in_time(threats: Threats, cutting: float, deadline: Deadline, due: float) -> Work[bool]:
    """Whether steering would find an escape in time. With none at all, time is not the limit."""
    feasibility, dynamics, pose = deadline.space.feasibility, deadline.space.dynamics, threats.pose
    usual = escapes_after(pose.last, threats, dynamics, None, is_thorough=True)
    leaning = (
        Escape(wrap(heading - pose.heading), run=int(run / dynamics.stride))
        for heading, run in leaning_runs(cutting, threats, None)
    )
    most = escapes_judged(dynamics)
    plan, is_safe = None, partial(feasibility.safe_plans, pose.last, threats)
    for plan in chain(islice(is_safe(usual), most), islice(is_safe(leaning), most)):
        yield 600.0
        if deadline.is_kept_by(plan, threats, due):
            return True
    zones = list(threats.facts.zones)
    return plan is None or (
        deadline.can_go_round(threats, due) and feasibility.permits(pose, zones, 1, threats.walls)
    )


def _cuts(
    threats: Threats, heading: float, left: float, deadline: Deadline
) -> Iterator[tuple[Zone, float]]:
    """Yield the zones whose circles a course cuts, nearest first, each with how deeply."""
    for _, zone in threats.nearest_first:
        sight = (zone.centre - threats.pose.position) * rect(1.0, -heading)
        depth = deadline.space.radii[zone] - abs(sight - min(max(sight.real, 0.0), left))
        if depth > 0.5 * deadline.space.widest:
            yield zone, depth
