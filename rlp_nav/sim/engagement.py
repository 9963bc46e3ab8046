"""The engagement loop: the node's own tick against simulated opponents, with no ROS."""

import math
from dataclasses import dataclass, replace
from random import Random

from rlp_nav.core.live import LiveEvader, PoseFix, Request
from rlp_nav.core.model import Alert, Command, State, longest_flight
from rlp_nav.settings.evaders import apply_change, evader_of
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError
from rlp_nav.settings.world import straight_time, time_limit
from rlp_nav.sim.changes import Changes
from rlp_nav.sim.detector import Detector
from rlp_nav.sim.driver import Driver, Policy, PolicyDriver
from rlp_nav.sim.goals import Goals
from rlp_nav.sim.guidance import Law
from rlp_nav.sim.odometry import Odometry
from rlp_nav.sim.processes import Processes
from rlp_nav.sim.referee import Outcome, Referee
from rlp_nav.sim.vehicle import SimulatedVehicle

ROUNDING = 1e-5  # s
_LONGEST_WARM_UP, _LONGEST_RUN = 200_000, 1_000_000  # ticks
_TOO_LONG = 'is too long to simulate at this control_rate'


@dataclass
class Run:
    """A flown engagement.

    Attributes:
        poses: the time, the true position and the yaw at each command, until the trip's end.
        lateness: how long after the time first announced it arrived or ended; -inf with none [s].
        is_silently_late: whether the evader let that time pass with no alert.
    """

    outcome: Outcome
    referee: Referee
    commands: list[Command]
    poses: list[tuple[float, complex, float]]
    alerts: set[Alert]
    lateness: float
    is_silently_late: bool


def fly(
    scenario: Scenario,
    evader: LiveEvader | None = None,
    policy: Policy | None = None,
    guidance: Law | None = None,
) -> Run:
    """Fly a scenario with its own evader, or with another that may be wrong about it."""
    scenario.check_placed()
    if not scenario.stops and (policy or not scenario['filter_commands']):
        raise SettingsError('goal.x and goal.y are missing: a simulation needs a goal or a mission')
    _check_length(scenario)
    return _Engagement(scenario, evader or evader_of(scenario), policy, guidance).run()


def briefed(scenario: Scenario) -> LiveEvader:
    """Return a scenario's evader, with the estimate of the wind that it would set off with."""
    evader, wind = evader_of(scenario), SimulatedVehicle(scenario).wind.estimate()
    if wind is not None and 'sim.wind.speed' in scenario.given:
        evader.report_wind(scenario['sim.start.time'], wind.real, wind.imag)
    return evader


def _warm_up_ticks(scenario: Scenario) -> int:
    tuning = scenario.tuning
    longest = max(map(longest_flight, scenario.sites.values()), default=0.0)
    warm_up = longest + 2.0 * max(scenario['sim.reports.delay'], tuning.latency)
    return 0 if tuning.heartbeat_timeout is None else int(warm_up / tuning.period) + 2


def _check_length(scenario: Scenario) -> None:
    if (ticks := _warm_up_ticks(scenario)) > _LONGEST_WARM_UP:
        waited = ticks * scenario.tuning.period
        raise SettingsError(f'a flight time and latency of {waited:g} s {_TOO_LONG}')
    least = min(straight_time(scenario), time_limit(scenario))
    if least > _LONGEST_RUN * scenario.tuning.period:
        raise SettingsError(f'a trip of {least:g} s {_TOO_LONG}')


class _Engagement:
    def __init__(
        self, scenario: Scenario, evader: LiveEvader, policy: Policy | None, guidance: Law | None
    ) -> None:
        self._scenario, self._evader = scenario, evader
        self._now = self._start = scenario['sim.start.time']
        self._vehicle = SimulatedVehicle(scenario)
        self._odometry = Odometry(scenario, self._vehicle)
        self._referee = Referee(scenario, self._start, self._vehicle.position, guidance)
        self._processes = Processes(evader, scenario.watchdog_timeout, scenario.tuning.period)
        self._detector = Detector(scenario, self._start)
        self._policy = PolicyDriver(scenario, policy) if policy else None
        self._driver = self._policy or (Driver(scenario) if scenario['filter_commands'] else None)
        self._random = Random(f'early {scenario["sim.seed"]}')
        self._period_began, self._periods = self._start, 0  # so that rounding does not add up

    def run(self) -> Run:
        scenario, evader, referee = self._scenario, self._evader, self._referee
        processes = self._processes
        self._warm_up()
        goals, changes, given = (
            None if self._driver or scenario.waypoints else Goals(scenario),
            Changes(scenario),
            scenario,
        )
        commands: list[Command] = []
        poses: list[tuple[float, complex, float]] = []
        steps = ends_at = None
        due, met, lateness, is_silently_late = math.inf, math.inf, -math.inf, False
        while True:
            if (
                goals
                and steps is None
                and (goal := goals.news(self._now - self._start)) is not None
            ):
                evader.set_goal(goal.real, goal.imag)
                due = due if evader.due < math.inf else math.inf  # a new goal has its own
            if changed := changes.news(self._now - self._start):
                apply_change(evader, given, changed)
                given = changed
            self._detector.beat(self._now)
            if steps is None:
                poses.append((self._now, self._vehicle.position, self._vehicle.yaw))
            if self._policy:
                self._policy.note(self._vehicle.position)
            fix, request = self._inputs()
            frozen_for = self._now - self._start - scenario['sim.freeze.from']
            processes.is_frozen = bool(commands) and 0.0 <= frozen_for < scenario['sim.freeze.for']
            commands.append(command := processes.tick(self._now, fix, request) or commands[-1])
            if steps is None and (due < math.inf or evader.due != met):
                due = due if due < math.inf else evader.due
                lateness, is_told = self._now - due, evader.alerts.get(Alert.LATE) == self._now
                is_silently_late |= lateness > ROUNDING and processes.is_evaders and not is_told
                if command.state is State.ARRIVED:  # being blown off it later is not lateness
                    due, met = math.inf, evader.due
            is_there = command.state is State.ARRIVED and not (goals and goals.has_turned_back)
            if (is_there or (self._policy and not self._policy.stops)) and steps is None:
                # Arriving is no use to a vehicle that is caught just after.
                steps = len(referee.path)
                ends_at = max((f.expiry for f in referee.opponents.flying), default=self._now)
            if referee.captured or (
                referee.out_of_time if ends_at is None else self._now >= ends_at
            ):
                break
            if len(commands) > _LONGEST_RUN:
                raise SettingsError(f'a run of over {self._now - self._start:g} s {_TOO_LONG}')
            self._fly_a_period(command)

        unfinished = 'blocked' if command.state is State.BLOCKED else 'timeout'
        result = (
            'arrived' if steps else 'survived' if self._driver and not self._policy else unfinished
        )
        outcome = referee.outcome(result, steps)
        if outcome.result == 'arrived' and (missed := referee.missed_waypoint()):
            outcome = replace(outcome, result='strayed', reason=f'waypoint {missed} was not passed')
        elif outcome.result == unfinished:
            outcome = replace(outcome, reason=command.reason or 'sim.time_limit ran out')
        return Run(
            outcome, referee, commands, poses, set(evader.alerts), lateness, is_silently_late
        )

    def _warm_up(self) -> None:
        """The detector has been on for a whole flight, and so has the evader's ear."""
        for tick in range(-_warm_up_ticks(self._scenario), 0):
            self._detector.beat(self._start + tick * self._scenario.tuning.period)

    def _inputs(self) -> tuple[PoseFix, Request | None]:
        """Deliver the reports that are due, and return the pose and the driver's command."""
        evader = self._evader
        for report in self._detector.due(self._now):
            x, y = report.position.real, report.position.imag
            if report.kind == 'launch':
                evader.report_launch(report.name, report.time, x, y)
            elif report.kind == 'track':
                evader.report_track(report.name, report.time, x, y, report.error)
            elif report.kind == 'scan':
                objects = [(name, at.real, at.imag, report.error) for name, at in report.objects]
                evader.report_scan(report.time, objects)
            else:
                evader.report_heartbeat(report.time)
        if (wind := self._vehicle.wind.estimate()) is not None:
            evader.report_wind(self._now, wind.real, wind.imag)
        fix, driver = self._odometry.newest(self._now), self._driver
        return fix, driver.command(self._now, complex(fix.x, fix.y), fix.yaw) if driver else None

    def _fly_a_period(self, command: Command) -> None:
        period, is_driven = (
            self._scenario.tuning.period,
            self._driver and self._processes.is_evaders,
        )
        if is_driven and self._random.random() < self._scenario['sim.early_commands']:
            self._advance(command, self._now + period * self._random.uniform(0.05, 0.95))
            fix, request = self._inputs()
            if request and (early := self._processes.pass_early(self._now, fix, request)):
                command, self._period_began, self._periods = early, self._now, 0
                self._detector.beat(self._now)
        self._periods += 1
        self._advance(command, self._period_began + self._periods * period)

    def _advance(self, command: Command, until: float) -> None:
        period, vehicle = self._scenario.tuning.period, self._vehicle
        duration = period if abs(until - self._now - period) < 1e-6 else until - self._now
        vehicle.advance(command.heading, command.speed, command.turn_rate, duration, period)
        self._now = until
        self._detector.observe(until, self._referee.advance(until, vehicle.position))
