"""Seeded random scenes, launches and faults for a campaign."""

import cmath
import math
from random import Random

from rlp_nav.core.motion import Dynamics
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GUIDANCE_LAWS, Values


def random_scene(rng: Random, sites: int | None = None) -> Scenario:
    """Return a field of metres to kilometres, a vehicle, and the evader's settings."""
    size = 10 ** rng.uniform(0.0, 3.5)  # a typical range
    flight_time = 10 ** rng.uniform(0.0, 1.7)
    ratio = rng.uniform(0.4, 1.0) if rng.random() < 0.75 else rng.uniform(1.0, 2.0)
    speed = ratio * size / flight_time
    period = size / speed / rng.uniform(8.0, 24.0)
    latency = _sometimes(rng, 0.6, 0.15 * flight_time)
    values: Values = {
        'knowledge_level': rng.choice((1, 2, 2, 3, 3)),
        'control_rate': 1.0 / period,
        'margin': size * rng.uniform(0.002, 0.03),
        'latency': latency,
        'heartbeat_timeout': latency + period * rng.uniform(2, 4) if rng.random() < 0.6 else 0.0,
        'goal_tolerance': 0.05 * size,
        'vehicle.speed': speed,
        'vehicle.drift': _sometimes(rng, 0.5, 0.25 * speed),
        'vehicle.response_time': _sometimes(rng, 0.4, 0.08 * size / speed),
        'vehicle.can_stop': rng.random() < 0.7,
        'sim.start.yaw': rng.uniform(-math.pi, math.pi),
        'sim.start.time': rng.choice((0.0, 1.8e9)),
    }
    turn_radius = 0.0
    if rng.random() < (0.35 if values['vehicle.can_stop'] else 0.95):
        turn_radius = size * rng.uniform(0.03, 0.3)
        values['vehicle.max_turn_rate'] = speed / turn_radius
    # Each ramp lasts until the vehicle has gone up to half a range.
    speed_ramp, turn_ramp = (_sometimes(rng, 0.5, 0.5 * size / speed) for _ in range(2))
    if speed_ramp:
        values['vehicle.max_acceleration'] = speed / speed_ramp
    if turn_ramp and turn_radius:
        values['vehicle.max_turn_acceleration'] = speed / turn_radius / turn_ramp
    elif not turn_radius and not values['vehicle.can_stop']:
        turn_radius = speed * max(speed_ramp, 4.0 * period if speed_ramp else 0.0)
    values['boldness'] = rng.choice((0.0, 1.0, rng.random(), rng.random()))

    origin = rng.choice((0j, complex(rng.uniform(2e5, 8e5), rng.uniform(1e6, 9e6))))
    count = sites or (1 if rng.random() < 0.4 else rng.randint(2, 20))
    discs = _field(rng, count, size)
    for index, (centre, radius) in enumerate(discs):
        touch = _sometimes(rng, 0.5, 0.1 * radius)
        site = {
            'x': (origin + centre).real,
            'y': (origin + centre).imag,
            'speed': size / flight_time * (rng.uniform(0.7, 1.4) if index else 1.0),
            'range': radius - touch,
            'capture_radius': touch,
            'pursuers': rng.randint(1, 4) if rng.random() < 0.2 else -1,
        }
        values |= {f'sites.s{index}.{name}': value for name, value in site.items()}

    # Both ends leave the room that this vehicle needs to turn round in the wind.
    room = values['margin'] + speed * (4.0 * values['vehicle.response_time'] + 2.0 * period)
    room += turn_radius * (2.0 + 4.0 * values['vehicle.drift'] / speed)
    room += speed * (speed_ramp + (turn_ramp if turn_radius else 0.0))
    bearing = rng.uniform(-math.pi, math.pi)
    for name, turn in (('sim.start', 0.0), ('goal', math.pi + rng.uniform(-0.5, 0.5))):
        end = origin + _clear_point(rng, discs, bearing + turn, room, size)
        values |= {f'{name}.x': end.real, f'{name}.y': end.imag}
    return Scenario(values)


def with_random_faults(scenario: Scenario, rng: Random, trip_time: float) -> Scenario:
    """Return `scenario` under random launches, and faults as bad as its own bounds allow."""
    vehicle, tuning = scenario.vehicle, scenario.tuning
    sites = list(scenario.sites.values())
    flight_time = min((site.range / site.speed for site in sites), default=1.0)
    size = min((site.range for site in sites), default=1.0)
    lag = _up_to(rng, vehicle.response_time)
    turn_lag = 0.0 if vehicle.max_turn_rate == math.inf else lag * rng.choice((0, 1, rng.random()))
    turning = math.tau * Dynamics(vehicle, tuning.period).turn_radius / vehicle.speed
    ramps = vehicle.speed / vehicle.max_acceleration
    changes: Values = {
        'sim.seed': rng.getrandbits(31),
        'sim.time_limit': 8.0 * (trip_time + turning + ramps),
        'sim.launch.trigger': rng.choice((0.0, 1.0, 1.0, 1.0, 1.2, 1.2, 1.5, 2.0)),
        'sim.launch.delay': flight_time * rng.uniform(0.0, 1.0),
        'sim.launch.interval': flight_time * rng.uniform(0.3, 2.0),
        'sim.launch.heading': None,
        'sim.guidance': rng.choice(GUIDANCE_LAWS),
        'sim.lag': lag - turn_lag,
        'sim.turn_lag': turn_lag,
        'sim.start.speed': _sometimes(rng, 0.3, vehicle.speed),
        'sim.turn_back.from': trip_time * rng.uniform(0.1, 0.8),
        'sim.turn_back.for': _sometimes(rng, 0.3, 0.4 * trip_time),
        'sim.wind.speed': _up_to(rng, vehicle.drift),
        'sim.wind.heading': rng.uniform(-math.pi, math.pi),
        'sim.wind.kind': rng.choice(('steady', 'gusty', 'hostile')),
        'sim.reports.delay': _up_to(rng, tuning.latency),
        'sim.reports.repeat': _sometimes(rng, 0.5, 1.0),
        'sim.tracks.interval': _sometimes(rng, 0.5, 0.4 * flight_time),
        'sim.tracks.error': _sometimes(rng, 0.5, 0.1 * size),
        'sim.tracks.loss': _sometimes(rng, 0.3, 1.0),
        'sim.detector.interval': tuning.period,
    }
    if tuning.heartbeat_timeout is not None and rng.random() < 0.6:
        begins = trip_time * rng.uniform(0.0, 0.8)
        lasts = 1.1 * tuning.heartbeat_timeout + flight_time * rng.uniform(0.0, 2.0)
        starts_late, pauses, dies = (
            (-1e3 * trip_time, 1e3 * trip_time + begins),
            (begins, lasts),
            (begins, 1e9),
        )
        outage = rng.choice((starts_late, pauses, pauses, dies))
        changes['sim.detector.blind_from'], changes['sim.detector.blind_for'] = outage
    return scenario.changed(changes)


def _sometimes(rng: Random, chance: float, most: float) -> float:
    return rng.uniform(0.0, most) if rng.random() < chance else 0.0


def _up_to(rng: Random, bound: float) -> float:
    """Return the bound itself half of the time."""
    return bound * min(1.0, rng.uniform(0.0, 2.0))


def _field(rng: Random, count: int, size: float) -> list[tuple[complex, float]]:
    """Return discs: scattered, or nested in, touching or just overlapping an earlier one."""
    discs = [(0j, size)]
    half_width = 1.3 * size * math.sqrt(count)
    while len(discs) < count:
        radius = size * rng.uniform(0.5, 1.3)
        beside, its_radius = rng.choice(discs)
        nested, touching = rng.uniform(0.0, abs(its_radius - radius)), its_radius + radius
        apart = rng.choice((nested, touching, touching * rng.uniform(0.85, 1.0)))
        centre = beside + cmath.rect(apart, rng.uniform(-math.pi, math.pi))
        if rng.random() < 0.5:
            centre = complex(rng.uniform(-1, 1), rng.uniform(-1, 1)) * half_width
        discs.append((centre, radius))
    return discs


def _clear_point(
    rng: Random, discs: list[tuple[complex, float]], bearing: float, room: float, size: float
) -> complex:
    distance = size * math.sqrt(len(discs)) * rng.uniform(1.0, 2.0)
    while any(abs(cmath.rect(distance, bearing) - c) < radius + room for c, radius in discs):
        distance += 0.1 * size
    return cmath.rect(distance, bearing)
