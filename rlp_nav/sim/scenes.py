"""Seeded random scenes for a campaign."""

import cmath
import math
from random import Random

from rlp_nav.settings.scenario import Polygon, Scenario
from rlp_nav.settings.schema import Values
from rlp_nav.sim.audit import FlownPath
from rlp_nav.sim.faults import sometimes

_WALLED, _MISSIONS, _WATCHED, _SCANNED = 0.15, 0.3, 0.2, 0.25  # of the scenes
_TOLD_OF_WIND, _TRUSTS_WIND = 0.6, 0.75  # of those with drift, and of those in turn
_TIGHTEST = 0.25  # of the room at the ends, between a waypoint and a range


def random_scene(rng: Random, sites: int | None = None) -> Scenario:
    """Return a field of metres to kilometres, a vehicle, and the evader's settings."""
    size = 10 ** rng.uniform(0.0, 3.5)  # a typical range
    flight_time = 10 ** rng.uniform(0.0, 1.7)
    ratio = rng.uniform(0.4, 1.0) if rng.random() < 0.75 else rng.uniform(1.0, 2.0)
    speed = ratio * size / flight_time
    period = size / speed / rng.uniform(8.0, 24.0)
    latency = sometimes(rng, 0.6, 0.15 * flight_time)
    values: Values = {
        'knowledge_level': rng.choice((1, 2, 2, 3, 3)),
        'control_rate': 1.0 / period,
        'margin': size * rng.uniform(0.002, 0.03),
        'latency': latency,
        'heartbeat_timeout': latency + period * rng.uniform(2, 4) if rng.random() < 0.6 else 0.0,
        'odom_timeout': period * rng.uniform(1.0, 4.0),
        'goal_tolerance': 0.05 * size,
        'vehicle.speed': speed,
        'vehicle.drift': sometimes(rng, 0.5, 0.25 * speed),
        'vehicle.response_time': sometimes(rng, 0.4, 0.08 * size / speed),
        'vehicle.can_stop': rng.random() < 0.7,
        'sim.start.yaw': rng.uniform(-math.pi, math.pi),
        'sim.start.time': rng.choice((0.0, 1.8e9)),
    }
    turn_radius = 0.0
    if rng.random() < (0.35 if values['vehicle.can_stop'] else 0.95):
        turn_radius = size * rng.uniform(0.03, 0.3)
        values['vehicle.max_turn_rate'] = speed / turn_radius
        values['vehicle.yaw_error'] = sometimes(rng, 0.25, 0.05)
    # Each ramp lasts until the vehicle has gone up to half a range.
    speed_ramp, turn_ramp = (sometimes(rng, 0.5, 0.5 * size / speed) for _ in range(2))
    if speed_ramp:
        values['vehicle.max_acceleration'] = speed / speed_ramp
    if turn_ramp and turn_radius:
        values['vehicle.max_turn_acceleration'] = speed / turn_radius / turn_ramp
    elif not turn_radius and not values['vehicle.can_stop']:
        turn_radius = speed * max(speed_ramp, 4.0 * period if speed_ramp else 0.0)
    options = Random(speed)  # apart, so that a seed keeps its scene when an option is added
    stall = values['watchdog_timeout'] = 3.0 * period if options.random() < _WATCHED else 0.0
    values['boldness'] = rng.choice((0.0, 1.0, rng.random(), rng.random()))

    # Both ends leave the room that this vehicle needs to turn round in the wind.
    room = values['margin'] + speed * (
        4.0 * (values['vehicle.response_time'] + stall) + 2.0 * period
    )
    drift = values['vehicle.drift'] + speed * values.get('vehicle.yaw_error', 0.0)
    room += turn_radius * (2.0 + 4.0 * drift / speed)
    room += speed * (speed_ramp + (turn_ramp if turn_radius else 0.0))

    origin = rng.choice((0j, complex(rng.uniform(2e5, 8e5), rng.uniform(1e6, 9e6))))
    count = sites or (1 if rng.random() < 0.4 else rng.randint(2, 20))
    discs = _field(rng, count, size, room)
    position_error = sometimes(rng, 0.25, 0.08 * size)
    for index, (centre, radius) in enumerate(discs):
        touch = sometimes(rng, 0.5, 0.1 * radius)
        site = {
            'x': (origin + centre).real,
            'y': (origin + centre).imag,
            'speed': size / flight_time * (rng.uniform(0.7, 1.4) if index else 1.0),
            'range': radius - touch - position_error,
            'position_error': position_error,
            'capture_radius': touch,
            'pursuers': rng.randint(1, 4) if rng.random() < 0.2 else -1,
        }
        if rng.random() < 0.15:
            site['flight_time'] = site['range'] / site['speed'] * rng.uniform(1.0, 2.5)
        values |= {f'sites.s{index}.{name}': value for name, value in site.items()}

    bearing, ends = rng.uniform(-math.pi, math.pi), []
    for name, turn in (('sim.start', 0.0), ('goal', math.pi + rng.uniform(-0.5, 0.5))):
        end = origin + _clear_point(rng, discs, bearing + turn, room, size)
        values |= {f'{name}.x': end.real, f'{name}.y': end.imag}
        ends.append(end)
    if options.random() < _MISSIONS:
        bearings = [options.uniform(-math.pi, math.pi) for _ in range(options.randint(1, 3))]
        ends[1:1] = [
            origin + _clear_point(options, discs, way, room, size)
            if options.random() < 0.5
            else origin + _near_a_range(options, discs, way, room)
            for way in bearings
        ]
        values['waypoints'] = [number for end in ends[1:] for number in (end.real, end.imag)]
        del values['goal.x'], values['goal.y']
    if rng.random() < _WALLED:
        # A vehicle that cannot stop also needs room to circle, and much more of it in a wind.
        delays = 4.0 * (values['vehicle.response_time'] + stall) + 3.0 * period + turn_ramp
        circling = (turn_radius + speed * delays) * (8.0 if drift else 2.0)
        circling *= not values['vehicle.can_stop']
        values |= _walls(rng, origin, ends, 1.5 * room + circling + values['goal_tolerance'], size)
    values['filter_commands'] = rng.random() < (0.3 if 'fence' in values else 0.01)
    values['max_delay'] = rng.choice((0.0, 0.05, 0.2, 0.5))
    if options.random() < _SCANNED:
        values['detections_topic'] = 'detections'
        values['heartbeat_timeout'] = values['heartbeat_timeout'] or latency + 3.0 * period
    if values['vehicle.drift'] and options.random() < _TOLD_OF_WIND:
        values |= {'wind_topic': 'wind', 'wind_timeout': period * options.uniform(2.0, 10.0)}
        if options.random() < _TRUSTS_WIND:
            values['vehicle.gust'] = values['vehicle.drift'] * options.uniform(0.05, 0.7)
    return Scenario(values)


def _field(rng: Random, count: int, size: float, room: float) -> list[tuple[complex, float]]:
    """Return discs: scattered, or nested in, touching, overlapping or just clear of another."""
    discs = [(0j, size)]
    half_width = 1.3 * size * math.sqrt(count)
    while len(discs) < count:
        radius = size * rng.uniform(0.5, 1.3)
        beside, its_radius = rng.choice(discs)
        nested, touching = rng.uniform(0.0, abs(its_radius - radius)), its_radius + radius
        overlapping, clear = touching * rng.uniform(0.85, 1.0), touching + 2.0 * room * rng.random()
        apart = rng.choice((nested, touching, overlapping, clear, clear))
        centre = beside + cmath.rect(apart, rng.uniform(-math.pi, math.pi))
        if rng.random() < 0.5:
            centre = complex(rng.uniform(-1, 1), rng.uniform(-1, 1)) * half_width
        discs.append((centre, radius))
    return discs


def _walls(rng: Random, centre: complex, ends: list[complex], room: float, size: float) -> Values:
    """Return a fence and obstacles, mostly concave, that leave `room` at the ends."""
    span = max(abs(end - centre) for end in ends)

    def has_room(fence: Polygon | None, *obstacles: Polygon) -> bool:
        paths = [FlownPath([0.0], [end]) for end in ends]
        return all(path.wall_clearance(fence, obstacles) > room for path in paths)

    radius = span
    while not has_room(fence := _star(rng, centre, radius, 0.5)):
        radius *= 1.1
    walls = {'fence': fence}
    for index in range(rng.randint(0, 4)):
        middle = centre + cmath.rect(span * rng.random(), rng.uniform(-math.pi, math.pi))
        if has_room(None, obstacle := _star(rng, middle, size * rng.uniform(0.1, 1.0), 0.2)):
            walls[f'obstacles.o{index}'] = obstacle
    return {name: [n for corner in corners for n in corner] for name, corners in walls.items()}


def _star(rng: Random, centre: complex, radius: float, least: float) -> Polygon:
    count, first = rng.randint(4, 9), rng.uniform(-math.pi, math.pi)
    angles = [first + math.tau * (k + rng.uniform(0.0, 0.7)) / count for k in range(count)]
    corners = [centre + cmath.rect(radius * rng.uniform(least, 1.0), angle) for angle in angles]
    return [(corner.real, corner.imag) for corner in corners]


def _clear_point(
    rng: Random, discs: list[tuple[complex, float]], bearing: float, room: float, size: float
) -> complex:
    distance = size * math.sqrt(len(discs)) * rng.uniform(1.0, 2.0)
    while any(abs(cmath.rect(distance, bearing) - c) < radius + room for c, radius in discs):
        distance += 0.1 * size
    return cmath.rect(distance, bearing)


def _near_a_range(
    rng: Random, discs: list[tuple[complex, float]], bearing: float, room: float
) -> complex:
    (point, _), room = rng.choice(discs), room * rng.uniform(_TIGHTEST, 1.0)
    while any(abs(point - centre) < radius + room for centre, radius in discs):
        point += cmath.rect(0.1 * room, bearing)
    return point
