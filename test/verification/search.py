"""Searches for a scene in which the audited clearance is under the margin.

    python test/verification/search.py --seconds 60 --seed 0

Exits with 1 if it finds one, and prints the command that flies it again.
"""

import argparse
import itertools
import json
import math
import random
import shlex
import sys
import time
from dataclasses import asdict, dataclass, fields, replace

from driving import aim_at_site, aim_at_wall, dive, let_go, outlast_pursuers
from ground import WALL_KINDS
from scene import CIRCUMSTANCES, HANDICAPS, Scene, pick, random_scene
from sensors import Tracking
from world import started

from rlp_nav.core.model import site_radius


@dataclass(frozen=True)
class Trial(Scene):
    """A scene, and what happens in it."""

    plot: str = 'ambush'
    aim: float = 0.0
    closing_share: float = 0.0
    linger: float = 0.0  # s from the end of the dive to the launch
    launch_phase: float = 0.0  # of a period
    report_delay_share: float = 1.0
    death_share: float = 0.0  # of the latency, after the launch
    pause: float = 1.0  # heartbeat timeouts
    track_error: float = 0.3
    track_delay: float = 0.0
    track_opening: str = ''
    track_refrain: str = 'H'
    feint: float = 0.0
    then: str = 'push'


_SCRIPT = {
    'aim': [0.0, 0.0, 0.0, 0.0, 0.15, -0.15, 0.5, -0.5, 1.0, -1.0],
    'closing_share': [1.0, 1.0, 1.0, 0.9, 0.5, 0.0],
    'linger': [0.0] * 8 + [0.1, 0.5, 1.0, 3.0],
    'launch_phase': (0.0, 0.99),
    'report_delay_share': [1.0, 1.0, 1.0, 0.0],
    'death_share': (0.0, 0.99),
    'pause': [1.0, 3.0, 30.0],
    'track_error': (0.05, 1.5),
    'track_delay': [0.0, 0.0, 0.3],
    'track_opening': ['', '', 'HHO', 'H----O', 'H--------O'],
    'track_refrain': ['H', 'H', 'H', 'HO', 'HO', '-', 'H---', 'HL'],
    'feint': [0.0, 0.0, 0.0, 0.7, 2.0],
    # With no pose the very plan that was proven is flown, and no fresh look makes up for its flaws.
    'then': ['lose poses', 'lose poses', 'lose poses', 'leave', 'let go', 'push'],
}
_RUN_UP = (20.0, 40.0)  # m, so that what is paid for earlier changes of command has faded
_PLOTS = [  # each with what it needs of the scene
    {'plot': 'ambush', 'level': [2], 'latency': [0.0, 0.3, 0.6, 1.2]},
    {'plot': 'ambush', 'level': [2], 'wall': [None, None, *WALL_KINDS]},
    {'plot': 'ambush', 'level': [2], 'drift_share': [0.2, 0.5, 0.9], 'gust_share': (0.05, 0.6)},
    {'plot': 'ambush', 'level': [3], 'latency': [0.0, 0.5, 1.0], 'then': ['push']},
    {
        'plot': 'dead detector',
        'level': [2],
        'latency': [0.0, 0.5, 1.0, 1.5, 1.5],
        'heartbeat_timeout': HANDICAPS['heartbeat_timeout'],
        'heartbeat_delay_share': [0.0, 0.0, 0.0, 1.0],
        'death_share': [0.99, 0.99, 0.99, 0.0],
        'then': ['push'],
    },
    {'plot': 'beside a range', 'level': [1], 'room': _RUN_UP},
    {'plot': 'beside a wall', 'level': [1], 'wall': WALL_KINDS, 'room': _RUN_UP},
    {'plot': 'beside a wall', 'level': [1], 'wall': ['fence'], 'room': _RUN_UP, 'aim': [0.0]},
]
_SPANS = CIRCUMSTANCES | HANDICAPS | _SCRIPT
_VEHICLE_ODDS = {
    'can_stop': 0.3,
    'max_turn_rate': 0.45,
    'max_acceleration': 0.5,
    'max_turn_acceleration': 0.3,
    'response_time': 0.6,
    'drift_share': 0.2,
}
_OTHER_HANDICAPS = [name for name in HANDICAPS if name not in _VEHICLE_ODDS]
_CHILDREN = 2
_PROMISING = 1.5  # m of slack: from more, a fresh scene is the better bet


def fly(trial):
    """Return the world at the end of a trial, or None if no start had room."""

    def head_for_the_danger(world):
        if trial.plot == 'beside a wall':
            aim_at_wall(world, trial.aim)
        else:
            aim_at_site(world, world.launchers[0], trial.aim)

    if (world := started(trial, head_for_the_danger)) is None:
        return None
    dive(world, trial.closing_share, site_radius(trial.site()) if trial.level > 1 else math.inf)
    world.fly(trial.linger)
    if trial.level > 1:
        _launch(world, trial)
    if trial.then == 'let go':
        let_go(world)
    elif trial.then == 'leave':
        world.hold_reason = 'no map'
    elif trial.then == 'lose poses':
        world.outage = 'none'
    if trial.level == 1:
        world.fly(12.0 if trial.drift_share else 6.0)
    outlast_pursuers(world)
    return world


def _launch(world, trial):
    world.wait(trial.launch_phase * world.pace)
    tracking = Tracking(
        opening=trial.track_opening if trial.level == 3 else '',
        refrain=trial.track_refrain if trial.level == 3 else '-',
        error=trial.track_error,
        # A fix that came sooner would give the skew of its clock away.
        delay=trial.track_delay + min(trial.latency, trial.track_skew),
        feint=trial.feint,
    )
    world.launch(world.launchers[0], tracking, trial.report_delay_share)
    if trial.plot == 'dead detector':
        world.run_until(world.now + trial.death_share * world.detector.longest_delay)
        world.detector.die(world.now, trial.pause)


def _fresh(needs, dice):
    chosen = {name: pick(span, dice) for name, span in (_SCRIPT | needs).items() if name != 'plot'}
    handicaps = [name for name, odds in _VEHICLE_ODDS.items() if dice.random() < odds]
    handicaps += dice.sample(_OTHER_HANDICAPS, dice.choice([0, 0, 1, 1, 2, 4]))
    return Trial(**asdict(random_scene(dice, handicaps)) | chosen, plot=needs['plot'])


def _mutated(trial, needs, dice):
    """No handicap is switched off, or every climb would end at the ideal vehicle's slack of 0."""
    names = [n for n in _SPANS if n not in HANDICAPS or getattr(trial, n) != getattr(Scene, n)]
    changes = {}
    for name in dice.sample(names, 5) + dice.sample(list(_SCRIPT), 1):
        span = needs.get(name, _SPANS[name])
        if isinstance(span, tuple) and dice.random() < 0.5:
            moved = dice.gauss(getattr(trial, name), 0.15 * (span[1] - span[0]))
            changes[name] = round(min(max(moved, span[0]), span[1]), 3)
        else:
            changes[name] = pick(span, dice)
    return replace(trial, **changes)


def flights(dice, pinned):
    """Yield each trial with its world: a (1+λ) strategy that starts afresh when it stalls."""
    for needs in itertools.cycle(_PLOTS):
        brood, least = [_fresh(needs, dice)], _PROMISING
        while brood:
            best, to_beat = None, min(0.7 * least, least - 0.02)
            for trial in brood:
                world = fly(trial := replace(trial, **pinned))
                yield trial, world
                if world and world.judge.slack < to_beat:
                    best, least = trial, world.judge.slack
                    to_beat = least
            brood = [_mutated(best, needs, dice) for _ in range(_CHILDREN)] if best else []


def _described(trial):
    changed = [it.name for it in fields(trial) if getattr(trial, it.name) != it.default]
    return json.dumps({name: getattr(trial, name) for name in changed})


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition('\n')[0])
    parser.add_argument('--seconds', type=float, default=60.0)
    parser.add_argument('--seed', type=int, default=0)
    parser.add_argument('--replay', type=json.loads, help='a scene that a search printed')
    parser.add_argument('--pin', type=json.loads, default={}, help='as in {"latency": 0.5}')
    options = parser.parse_args()
    if options.replay is None:
        flown = flights(random.Random(options.seed), options.pin)
    else:
        flown = [(trial := Trial(**options.replay), fly(trial))]
    began, slacks, void = time.monotonic(), [], 0
    for trial, world in flown:
        elapsed = time.monotonic() - began
        if world is None:
            void += 1
        elif fault := world.fault():
            print(f'Trial {len(slacks) + 1}, after {elapsed:.1f} s: {fault}')
            print(f'{sys.argv[0]} --replay {shlex.quote(_described(trial))}')
            return 1
        else:
            slacks.append(world.judge.slack)
        if elapsed > options.seconds:
            break
    if void >= len(slacks):
        print(f'{void} of {void + len(slacks)} scenes had no room to start, so nothing is shown.')
        return 2
    print(f'{len(slacks)} trials, {void} void. The least slack was {min(slacks):.4f} m.')
    return 0


if __name__ == '__main__':
    sys.exit(main())
