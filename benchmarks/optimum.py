"""Path time with no launch on 20 starts, against a numerical optimum (CasADi with IPOPT)"""

import cmath
import math
from random import Random
from time import perf_counter

import casadi
import numpy as np

from benchmarks.report import show
from rlp_nav import Evader, Site, State, Vehicle

SITE = Site(x=0.0, y=0.0, speed=1 / 0.85, range=1.7)
SEGMENTS = 200
PERIOD = 0.002


def fly(start: complex, goal: complex) -> tuple[float, float]:
    """Return the trip's time at speed 1, and the median time of a decision."""
    evader = Evader(Vehicle(), [SITE], period=PERIOD, margin=0.0, goal_tolerance=1e-4)
    evader.set_goal(goal.real, goal.imag)
    position, length = start, 0.0
    timings: list[float] = []
    while True:
        began = perf_counter()
        command = evader.step(len(timings) * PERIOD, position.real, position.imag, 0.0)
        timings.append(perf_counter() - began)
        if command.state is State.ARRIVED:
            return length, float(np.median(timings))
        length += command.speed * PERIOD
        position += cmath.rect(command.speed * PERIOD, command.heading)


def solve(start: complex, goal: complex) -> tuple[float, float]:
    """Return the least time that stays out of the engagement zone, and the solver's own time.

    A vehicle is outside that zone if flying straight on for one flight time takes it out of range.
    The first guess is a half circle on the shorter side, and owes nothing to the evader.
    """
    problem = casadi.Opti()
    path, heading = problem.variable(2, SEGMENTS + 1), problem.variable(1, SEGMENTS)
    time = problem.variable()
    velocity = casadi.vertcat(casadi.cos(heading), casadi.sin(heading))
    middle = 0.5 * (path[:, 1:] + path[:, :-1])
    problem.minimize(time)
    problem.subject_to(path[:, 1:] == path[:, :-1] + velocity * time / SEGMENTS)
    problem.subject_to(path[:, 0] == [start.real, start.imag])
    problem.subject_to(path[:, -1] == [goal.real, goal.imag])
    ahead = middle + velocity * SITE.range / SITE.speed
    problem.subject_to(casadi.sum1(ahead**2) >= SITE.range**2)
    problem.subject_to(time >= abs(goal - start))

    side = math.copysign(1.0, cmath.phase(goal / start))
    turns = np.exp(1j * side * np.linspace(0.0, math.pi, SEGMENTS + 1))
    guess = 0.5 * (start + goal) + 0.5 * (start - goal) * turns
    problem.set_initial(path, np.array([guess.real, guess.imag]))
    problem.set_initial(heading, np.unwrap(np.angle(np.diff(guess))))
    problem.set_initial(time, 0.5 * math.pi * abs(goal - start))
    quiet = {'print_time': False, 'record_time': True, 'expand': True}
    problem.solver('ipopt', quiet, {'print_level': 0, 'sb': 'yes'})
    solution = problem.solve()
    return float(solution.value(time)), solution.stats()['t_wall_total']


def run() -> None:
    rng, excess, solves, decisions = Random(0), [], [], []
    for index in range(20):
        nearest, furthest = (1.0, 1.5) if index < 10 else (2.0, 5.0)
        start, goal = (
            cmath.rect(SITE.range * rng.uniform(nearest, furthest), turn + rng.uniform(-0.15, 0.15))
            for turn in (math.pi, 0.0)
        )
        (ours, decision), (best, solving) = fly(start, goal), solve(start, goal)
        excess.append(100.0 * (ours / best - 1.0))
        solves.append(solving)
        decisions.append(decision)
    show('time over the optimum, least', min(excess), '%')
    show('time over the optimum, mean', float(np.mean(excess)), '%')
    show('time over the optimum, most', max(excess), '%', at_most=0.5)
    show('a solve, median', 1e3 * float(np.median(solves)), 'ms')
    show('a decision, median', 1e6 * float(np.median(decisions)), 'µs')
    show('decision over solve', float(np.median(decisions) / np.median(solves)), 'x')
