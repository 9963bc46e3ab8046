"""A world that keeps every assumption of docs/safety.md, and shares nothing with the guard."""

import cmath
import math
from dataclasses import asdict, replace

from body import Body
from claim import out_of_tube, unproven
from ground import Launcher, grid_beside, polygon_beside
from judge import Judge
from sensors import Detector, Pursuer, Scanner

from rlp_nav.core.live import LiveEvader, PoseFix
from rlp_nav.core.model import State, longest_flight, site_radius
from rlp_nav.sim.processes import Processes

_EPOCH = 100.0  # s: a stamp near zero would be taken for an unset one
_SETTLING = 0.25  # s in which the evader learns the motion that it took over
_AN_INSTANT = 1e-5  # s
_FALSE_ALARMS = ('INTERNAL_ERROR', 'OFF_VELOCITY', 'OFF_TURN_RATE', 'WRONG_WIND')
_ERRORS = ('drift', 'response_time', 'yaw_error')


class World:
    """Calls happen between ticks, in any order, and `tick` flies on to the next.

    Attributes:
        driver: returns the request to filter; None flies to the goal.
        danger: returns the point that the wind blows toward, and the pose errs away from.
        uses_tick: False goes by `step`, `filter` and `step_blind` where they can do the job.
        errors: the vehicle's true ones. They get worse only once the evader has allowed for that.
        outage: None while poses come, else whether the evader gets a 'stale' fix or 'none'.
    """

    def __init__(self, scene):
        self.scene, self.vehicle, self.tuning = scene, scene.vehicle(), scene.tuning()
        self.launchers, self.pursuers = [Launcher(scene.site(), scene.site_bearing)], []
        self.launchers[0].confirm()
        self.now, self.pace = _EPOCH, scene.period * scene.slowness
        self.timeout = scene.spare_periods and self.pace + scene.spare_periods * scene.period
        self.evader, self.pose_age, self._grid = self._new_evader(), scene.pose_age, None
        self.processes = Processes(self.evader, self.timeout, scene.period)
        self.errors = {name: getattr(self.vehicle, name) for name in _ERRORS}
        self.detector = Detector(scene, self.evader, self.now)
        if scene.scan_ids:
            self.detector = Scanner(scene, self.evader, self.now, self.pursuers, self.audit)
        self.body = self.judge = self.command = self.driver = self.outage = self._fix = None
        self.danger, self.hold_reason, self.uses_tick = lambda: 0j, '', True
        self.wind_angle, self.yaw_bias_share = scene.wind_angle, scene.yaw_bias_share
        self.pose_error_sign, self.reports_wind, self._steady_wind = 1.0, True, None
        if (gust := self.vehicle.gust) < math.inf:
            self._steady_wind = cmath.rect(self.vehicle.drift - gust, scene.steady_bearing)
        self._pose_error = scene.pose_error_share * scene.margin
        self._least_margin, self._levels = scene.margin, {scene.level}
        self._kept_out_of = [self.launchers[0].truth] if scene.level == 1 else []
        self.polygons, self.grid_walls, self._real_walls = [], [], []
        self._start = complex(-site_radius(scene.site()) - scene.margin - scene.room)
        self._next_tick, self._has_news = math.inf, True
        self._flown, self._broken_claim, self._is_taken_over = None, '', False
        if scene.wall:
            self.add_wall(scene.wall, scene.wall_bearing, scene.margin + scene.room)
        if scene.heartbeat_timeout and scene.is_warmed_up:
            while self.now < _EPOCH + longest_flight(scene.site()) + 2.0 * scene.latency:
                self.idle('listening')

    @property
    def position(self):
        return self.body.position if self.body else self._start

    def idle(self, how):
        """Let a period pass before the take-over."""
        self.wait(self.pace)
        self._track()
        if how == 'listening':
            self.evader.listen(self.now)
        elif how == 'with no fix':
            assert self.evader.tick(self.now, None) is None
        elif how == 'lacking':
            fix = PoseFix(self.now, self._start.real, self._start.imag, self.scene.start_yaw)
            assert self.evader.tick(self.now, fix, hold_reason='no map') is None

    def take_over(self):
        """Hand the vehicle to the evader, and return whether it had the room that is assumed."""
        speed = self.scene.start_speed_share * self.vehicle.speed * self.vehicle.can_stop
        braking = 0.5 * speed / self.vehicle.max_acceleration
        if self.scene.room < speed * (self.scene.pose_age + braking):
            return False
        self.body = Body(self.scene, self.now - self.scene.pose_age, self._start)
        self.body.advance(self.now, 0j)
        self.judge, self._next_tick = Judge(self.body), self.now
        settled = self.now + _SETTLING + self.scene.pose_age + self.pace
        while self.now < settled:
            self.tick()
            if not self._claims_margin():
                return False
        self._is_taken_over = True
        return True

    def wait(self, duration):
        """Let time pass, but not beyond the next tick."""
        self.now = min(self.now + duration, self._next_tick)
        if self.body and self.now > self.body.times[-1]:
            self.body.advance(self.now, self._wind())
        self.detector.deliver(self.now)

    def tick(self):
        self.wait(math.inf)
        self._track()
        self._check_tube()
        fix, request = self._sense(), self.driver and self.driver()
        if self.uses_tick or self.hold_reason or self.timeout:
            command = self.processes.tick(self.now, fix, request, self.hold_reason)
        elif self.outage:
            command = self.evader.step_blind(self.now)
        else:
            pose, age = (self.now, fix.x, fix.y, fix.yaw), self.now - fix.time
            step = self.evader.filter if request else self.evader.step
            command = step(*pose, *request or (), age=age)
        if command is None:
            assert self.processes.watchdog.due < math.inf, 'the evader let go of the vehicle'
            self._next_tick = min(self.now + self.pace, self.processes.watchdog.due)
            return
        self._obey(command)
        self._check_proof()
        if self.processes.watchdog.backup is None and self._claims_margin():
            if self.evader.vehicle == self.vehicle:
                self._set_errors(lambda old, new: new)
            if self._has_news:
                self._confirm_news()

    def restart(self):
        """Start a new evader with the present settings, in place of one that has died."""
        self.evader = self.detector.evader = self._new_evader()
        self.processes.start(self.evader)
        self.processes.is_frozen = False
        self.set_polygons(self.polygons)
        if self._grid:
            self.evader.set_map(*self._grid)
        for pursuer in self.pursuers:
            pursuer.lose_track()  # or an outlier could be the first fix that it gets

    def fly(self, duration):
        for _ in range(math.ceil(duration / self.pace)):
            self.tick()

    def run_until(self, time):
        while self._next_tick <= time:
            self.tick()
        self.wait(max(time - self.now, 0.0))

    def command_early(self, share):
        """Offer the driver's request, this share of the way to the next tick."""
        self.wait(share * (self._next_tick - self.now))
        if not (self.driver and not self.hold_reason and self._next_tick - self.now > _AN_INSTANT):
            return
        fix = self._sense()
        if fix and (command := self.processes.pass_early(self.now, fix, self.driver())):
            self._obey(command)

    def launch(self, launcher, tracking, delay_share=1.0, style='plain'):
        self.wait(_AN_INSTANT)  # just too late for the last tick
        if launcher.truth is None or launcher.left == 0:
            return
        launcher.left = launcher.left and launcher.left - 1
        leader = None
        for _ in range(1 + (self.scene.scan_ids == 'merged')):
            name = f'pursuer {len(self.pursuers)}'
            self.pursuers.append(pursuer := Pursuer(name, launcher.truth, self.now, tracking))
            pursuer.leader, leader = leader, pursuer
            self.detector.see_launch(self.now, name, launcher.position, delay_share, style)
        self.detector.deliver(self.now)

    def tell_sites(self):
        self.audit()
        self._kept_out_of, self._has_news = [], True
        self.evader.set_sites([launcher.told for launcher in self.launchers])

    def add_wall(self, kind, bearing, distance):
        """A grid replaces the last grid, and a fence the last fence."""
        if kind == 'grid':
            self._grid, self.grid_walls = grid_beside(self.position, bearing, distance)
            self.evader.set_map(*self._grid)
            self._note_walls()
        else:
            new = polygon_beside(kind, self.position, bearing, distance)
            kept = [wall for wall in self.polygons if not (wall.is_fence and new.is_fence)]
            self.set_polygons([*kept, new])

    def set_polygons(self, walls):
        self.polygons = walls
        fence = next((wall.outline() for wall in walls if wall.is_fence), None)
        self.evader.set_polygons(fence, [wall.outline() for wall in walls if not wall.is_fence])
        self._note_walls()

    def retune(self, vehicle=None, **changes):
        tuning = replace(self.tuning, **changes)
        if vehicle and self._steady_wind is not None and vehicle.drift < self.scene.vehicle().drift:
            vehicle = None  # the wind that has been reported goes on blowing
        if self.scene.scan_ids == 'shared':  # level 3 rests on ids
            tuning = replace(tuning, level=min(tuning.level, 2))
        tuning = replace(tuning, margin=max(tuning.margin, self._pose_error / 0.9))
        if tuning.latency < (slower := self.detector.latency):
            # What was sent at the old latency is heard, or missed, before the promise is changed.
            self._set_true_latency(tuning.latency)
            self._has_news = False  # or the old latency would be confirmed again
            self.fly(slower + (tuning.heartbeat_timeout or 0.0) + self.pace)
        self.audit()
        self.vehicle, self.tuning, self._has_news = vehicle or self.vehicle, tuning, True
        self._set_errors(min)
        self._least_margin = min(self._least_margin, tuning.margin)
        self._levels.add(tuning.level)
        if tuning.level != 1:
            self._kept_out_of = []
        self.evader.retune(self.vehicle, tuning)

    def audit(self):
        """Judge the path so far. This comes before every change of what it is judged against."""
        if self.judge:
            promised, trusts_tracks = self._least_margin - self._pose_error, 3 in self._levels
            self.judge.catch_up(
                promised, self.pursuers, trusts_tracks, self._real_walls, self._kept_out_of
            )

    def fault(self):
        """Return how the evader has failed so far, or nothing."""
        self.audit()
        for alert in self.evader.alerts:
            if alert.name in _FALSE_ALARMS:
                return f'the evader raised {alert.name}'
        return self.judge.closest_call if self.judge.is_broken else self._broken_claim

    def _check_tube(self):
        if self._flown and self.pace == self.scene.period:  # a slow pace comes out of the margin
            fault = out_of_tube(self._flown, self.now, self.position, self._pose_error)
            self._broken_claim = self._broken_claim or fault

    def _check_proof(self):
        if self._flown and self._is_taken_over:
            sites = [one.truth for one in self.launchers if one.truth and one.left != 0]
            fault = unproven(self._flown, self.now, sites, self._least_margin)
            self._broken_claim = self._broken_claim or fault

    def _obey(self, command):
        self.command, self._next_tick = command, self.now + self.pace
        commander = self.processes.watchdog.backup or self.evader
        self.body.obey(command, self.pace, commander.vehicle)
        if commander is self.evader:
            guard = self.evader._guard
            self._flown = None if guard.estimator.monitor.is_settling else guard.plan

    def _new_evader(self):
        sites = [launcher.told for launcher in self.launchers]
        evader = LiveEvader(self.vehicle, sites, **asdict(self.tuning))
        evader.odom_timeout = self.scene.pose_age + self.scene.spare_age
        evader.allow_for_watchdog(self.timeout)
        return evader

    def _set_errors(self, choose):
        self.errors = {n: choose(self.errors[n], getattr(self.vehicle, n)) for n in _ERRORS}
        if self.body:
            self.body.set_response_time(self.errors['response_time'])

    def _claims_margin(self):
        command = self.command
        return command.state is not State.UNSAFE and command.clearance >= self.tuning.margin - 1e-6

    def _confirm_news(self):
        self.audit()
        self._has_news, self._real_walls = False, self.polygons + self.grid_walls
        for launcher in self.launchers:
            launcher.confirm()
        if self.detector.latency != self.tuning.latency:
            self._set_true_latency(self.tuning.latency)

    def _set_true_latency(self, latency):
        detector = self.detector
        detector.retime(self.now, latency, detector.skew_share, detector.heartbeat_delay_share)

    def _note_walls(self):
        self.audit()
        told, self._has_news = self.polygons + self.grid_walls, True
        self._real_walls = [wall for wall in self._real_walls if wall in told]

    def _track(self):
        if self._steady_wind is not None and self.reports_wind:
            # It errs away from the danger, and wanders as that moves.
            error = self.scene.report_error_share * self.vehicle.gust
            wind = self._steady_wind - self._toward_danger(error)
            self.evader.report_wind(self.now, wind.real, wind.imag)
        lead = min(self.detector.latency, self.tuning.track_skew)
        for pursuer in () if self.scene.scan_ids else self.pursuers:
            pursuer.fly(self.now, self.position)
            sighting = pursuer.deliver(self.now, lead, self.evader)
            if sighting != pursuer.sighting and 3 in self._levels:
                self.audit()
            pursuer.sighting = sighting

    def _sense(self):
        if self._steady_wind is not None and self.outage:  # it never drops, so a hold needs poses
            is_running = self._flown and not self._flown.is_over(self.now + self.pace)
            self.outage = self.outage if is_running else None
        if self.outage:
            return self._fix if self.outage == 'stale' else None
        time, position, yaw = self.body.pose_at(self.now - self.pose_age)
        if self._fix is None or time > self._fix.time:
            position -= self.pose_error_sign * self._toward_danger(self._pose_error)
            yaw = math.remainder(yaw + self.yaw_bias_share * self.errors['yaw_error'], math.tau)
            self._fix = PoseFix(min(time, self.now), position.real, position.imag, yaw)
        return self._fix

    def _wind(self):
        if self._steady_wind is not None:
            gust = self._toward_danger((1.0 - self.scene.report_error_share) * self.vehicle.gust)
            return self._steady_wind + gust * cmath.rect(1.0, self.wind_angle)
        if self.outage and self._is_holding():
            return 0j  # a hold with no pose is not promised to resist it
        return self._toward_danger(self.errors['drift']) * cmath.rect(1.0, self.wind_angle)

    def _is_holding(self):
        watchdog = self.processes.watchdog
        return (
            bool(watchdog.hold()) if watchdog.backup else self.command.state is not State.ESCAPING
        )

    def _toward_danger(self, length):
        return length and cmath.rect(length, cmath.phase(self.danger() - self.position))


def started(scene, prelude=lambda world: None):
    """Return a world just after take-over, with about the least room that the evader accepts."""
    while scene.room < 1000.0:
        prelude(world := World(scene))
        if world.take_over():
            return world
        scene = replace(scene, room=1.5 * scene.room)
    return None
