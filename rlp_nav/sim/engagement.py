"""The engagement loop: one Evader against simulated opponents, with no ROS and no clock."""

from dataclasses import dataclass

from rlp_nav.core.evader import Evader
from rlp_nav.core.model import Command, State, longest_flight
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError
from rlp_nav.sim.detector import Detector
from rlp_nav.sim.driver import Driver
from rlp_nav.sim.goals import Goals
from rlp_nav.sim.referee import Outcome, Referee
from rlp_nav.sim.vehicle import SimulatedVehicle


@dataclass
class Run:
    """A flown engagement."""

    outcome: Outcome
    referee: Referee
    commands: list[Command]


def fly(scenario: Scenario, evader: Evader | None = None) -> Run:
    """Fly a scenario with its own evader, or with another that may be wrong about it."""
    scenario.check_placed()
    driver = Driver(scenario) if scenario['filter_commands'] else None
    if scenario.goal is None and driver is None:
        raise SettingsError('goal.x and goal.y are missing: a simulation needs a goal')
    evader = evader or scenario.evader()
    period, start = scenario.tuning.period, scenario['sim.start.time']
    vehicle = SimulatedVehicle(scenario)
    referee = Referee(scenario, start, vehicle.position)
    detector = Detector(scenario, start)

    # The detector has been on for a whole flight, and so has the evader's ear.
    longest = max(map(longest_flight, scenario.sites.values()), default=0.0)
    if scenario.tuning.heartbeat_timeout is not None:
        warm_up = longest + 2.0 * max(scenario['sim.reports.delay'], scenario.tuning.latency)
        for tick in range(-int(warm_up / period) - 2, 0):
            detector.beat(start + tick * period)

    commands: list[Command] = []
    time, steps, last_tick = start, None, None
    goals = None if driver else Goals(scenario)
    while True:
        if goals and steps is None and (goal := goals.news(time - start)) is not None:
            evader.set_goal(goal.real, goal.imag)
        detector.beat(time)
        _deliver(detector, evader, time)
        seen = vehicle.sense()
        pose = time, seen.real, seen.imag, vehicle.yaw
        if driver is None:
            command = evader.step(*pose)
        else:
            command = evader.filter(*pose, *driver.command(time, seen, vehicle.yaw))
        commands.append(command)
        if goals and steps is None and not goals.has_turned_back and command.state is State.ARRIVED:
            # Arriving is no use to a vehicle that is caught just after.
            steps = len(commands)
            last_tick = max((flight.expiry for flight in referee.opponents.flying), default=time)
        if referee.captured or (referee.out_of_time if last_tick is None else time >= last_tick):
            break
        vehicle.advance(command.heading, command.speed, command.turn_rate, period)
        time = start + len(commands) * period
        detector.observe(time, referee.advance(time, vehicle.position))

    unfinished = 'blocked' if command.state is State.BLOCKED else 'timeout'
    unfinished = 'survived' if driver else unfinished
    return Run(referee.outcome('arrived' if steps else unfinished, steps), referee, commands)


def _deliver(detector: Detector, evader: Evader, now: float) -> None:
    for report in detector.due(now):
        x, y = report.position.real, report.position.imag
        if report.kind == 'launch':
            evader.report_launch(report.name, report.time, x, y)
        elif report.kind == 'track':
            evader.report_track(report.name, report.time, x, y, report.error)
        else:
            evader.report_heartbeat(report.time)
