"""Reviews a bag in two passes: one to fit the vehicle, and one to measure what that leaves."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from rlp_nav.bag_audit import advice as advising
from rlp_nav.bag_audit.bag import Bag
from rlp_nav.bag_audit.commands import CommandLog
from rlp_nav.bag_audit.detector import DetectorLog
from rlp_nav.bag_audit.opponents import PursuerLog
from rlp_nav.bag_audit.records import (
    STAMP_ROUNDING,
    Change,
    News,
    Order,
    Place,
    Position,
    Record,
    Scan,
    Wind,
)
from rlp_nav.bag_audit.replay import Replay
from rlp_nav.bag_audit.residual import Residual
from rlp_nav.bag_audit.response import Fit
from rlp_nav.bag_audit.stretches import Stretch, stretches
from rlp_nav.bag_audit.timeline import Timeline
from rlp_nav.bag_audit.trips import FlownTrip, TripLog
from rlp_nav.bag_audit.vehicle import Model, identify
from rlp_nav.bag_audit.verdicts import Verdicts
from rlp_nav.core.model import velocity_error
from rlp_nav.settings.geodesy import PROJECTIONS, Anchor
from rlp_nav.settings.scenario import Scenario

_FIT_ERROR = 0.05  # of a fitted value, within which it agrees with a bound
_NOISE_PEAK = 3.0  # standard deviations
_YAW_NOISE = 0.02  # rad
_MOST_NOTES = 5
_CHANGED_BOUNDS = (
    'the bounds changed in flight, and those that lasted longest were checked: '
    'check the others with --start and --end'
)


@dataclass
class Review:
    """What a flight shows. Without parameters there is only the `advice`."""

    advice: advising.Advice
    scenario: Scenario | None
    verdicts: Verdicts | None
    replay: Replay | None
    residual: Residual | None
    trips: list[FlownTrip]


class _Survey:
    """The frames, the changes, and the first and the furthest satellite fix."""

    def __init__(self) -> None:
        self.log = DetectorLog()
        self.pose: Position | None = None
        self.changes, self.first_command = list[Change](), math.inf
        self.news_frames: set[str] = set()
        self._fixes: list[tuple[Place, complex]] = []

    def add(self, record: Record) -> None:
        if isinstance(record, News):
            self.log.add(record)
            self.news_frames |= {record.frame} - {''}
        elif isinstance(record, Change):
            self.changes.append(record)
        elif isinstance(record, Order):
            self.first_command = min(self.first_command, record.time)
        elif isinstance(record, Position):
            self.pose = record
        elif isinstance(record, Scan):
            self.add(News('heartbeat', record.time, record.received, frame=record.frame))
        elif isinstance(record, Place) and self.pose is not None:
            fixes = [*self._fixes, (record, self.pose.point)]
            self._fixes = [fixes[0], max(fixes, key=lambda fix: abs(fix[1] - fixes[0][1]))]

    def frame(self, scenario: Scenario) -> str:
        return str(scenario['odom_frame_override'] or (self.pose.frame if self.pose else ''))

    def placed(self, scenario: Scenario) -> Scenario:
        """Return the scenario on the ground, in the projection that its fixes fit best."""
        if not self._fixes:
            return scenario
        (first, start), (last, end) = self._fixes
        yaw, given = scenario['geo_origin.yaw'], scenario['geo_origin.projection']
        anchor = scenario.anchor or Anchor(first.latitude, first.longitude, start, yaw)
        names = PROJECTIONS if given == 'auto' else [given]
        anchors = [replace(anchor, projection=name).about_the_origin() for name in names]
        errors = [
            abs(one.place('the vehicle', last.latitude, last.longitude) - end) for one in anchors
        ]
        is_clear = errors[0] > 2.0 * min(errors) + 0.1 * scenario.tuning.margin
        return scenario.anchored(anchors[errors.index(min(errors)) if is_clear else 0])


def review(bag: Bag, scenario: Scenario | None) -> Review:
    survey, advice = _Survey(), advising.Advice()
    model = identify(_stretches(bag, bag.records('fitting', True), survey.add), scenario)
    survey.log.finish()
    verdicts = replay = commands = opponents = trips = None
    if scenario is not None:
        scenario, verdicts = survey.placed(scenario), Verdicts(bag.start)
        timeline = Timeline(scenario, survey.frame(scenario))
        timeline.follow(survey.changes, bag.commands, survey.first_command)
        advice.notes += timeline.notes[:_MOST_NOTES]
        if why := _why_unplaced(timeline.scenarios[-1], survey):
            advice.notes.append(f'the sites were not checked: {why}')
        scenario = timeline.usual(survey.first_command, survey.pose.time if survey.pose else 0.0)
        if len({(one.vehicle, one.tuning.latency) for one in timeline.scenarios}) > 1:
            advice.notes.append(_CHANGED_BOUNDS)
        opponents = None if why else PursuerLog(timeline, survey.log, verdicts, bag.start)
        replay = Replay(timeline, verdicts, opponents)
        commands = CommandLog(timeline, verdicts, not why)
        if not (why or scenario['filter_commands']):
            trips = TripLog(timeline, verdicts, bag.start)

    def follow(record: Record) -> None:
        for follower in (replay, commands, trips):
            if follower is not None:
                follower.add(record)
        if residual and isinstance(record, Wind) and told is None:
            residual.gusts.report(record.velocity)

    told = scenario.wind if scenario else None
    residual = Residual(model, scenario.vehicle if scenario else None) if model else None
    if residual and told is not None:
        residual.gusts.report(told)
    for stretch in _stretches(bag, bag.records('measuring'), follow):
        if residual:
            residual.add(stretch)
    advising.on_vehicle(advice, model, residual)
    sightings = opponents.sightings if opponents and opponents.sightings.flights else None
    advising.on_detector(advice, survey.log, sightings.longest_unseen if sightings else None)
    advice.notes += bag.notes
    if scenario and replay and commands and verdicts:
        replay.finish()
        commands.finish()
        if survey.log.launches:
            late, time = survey.log.latency - scenario.tuning.latency, survey.log.slowest_launch[1]
            verdicts.check('latency', late - STAMP_ROUNDING, 's', time)
        if model and residual:
            _check_motion(verdicts, scenario, model, residual)
    return Review(advice, scenario, verdicts, replay, residual, trips.trips if trips else [])


def _stretches(
    bag: Bag, read: Iterator[Record], also: Callable[[Record], None]
) -> Iterator[Stretch]:
    def records() -> Iterator[Record]:
        for record in read:
            also(record)
            yield record

    return stretches(records(), bag.intervals['odom'], bag.intervals['cmd-vel'])


def _why_unplaced(scenario: Scenario, survey: _Survey) -> str:
    if scenario.unplaced:
        return f'{scenario.unplaced[0]} has a latitude, and the bag has no satellite fix'
    frame = survey.frame(scenario)
    frames = sorted({frame, scenario['frame'].lstrip('/'), *survey.news_frames} - {''})
    return f'positions are in {" and ".join(frames)}, and transforms are not read' * (
        len(frames) > 1
    )


def _check_motion(verdicts: Verdicts, scenario: Scenario, model: Model, residual: Residual) -> None:
    bounds, margin = scenario.vehicle, scenario.tuning.margin
    worst_at = max(residual.errors, key=lambda point: point[1])[0]
    verdicts.check('pose', _NOISE_PEAK * residual.noise - margin - _rounding(model), 'm', worst_at)
    # Noise is the pose's fault, and at its peaks it moves both ends of a span.
    allowed = max(margin, 3.0 * _NOISE_PEAK * residual.noise) + _rounding(model)
    drift = velocity_error(bounds) - model.shortfall * min(bounds.speed, model.asked.top)
    beyond, time = residual.beyond(drift)
    steady = residual.drift - drift
    if (turned := residual.yaw_error) is not None:
        covered = bounds.yaw_error + bounds.drift / bounds.speed + _YAW_NOISE
        verdicts.check('yaw_error', turned - covered, 'rad', worst_at)
    if residual.envelope is not None:
        beyond = float(residual.envelope.margins(velocity_error(bounds))[-1])
        verdicts.check('drift', beyond - allowed, 'm', time)
    elif steady > _FIT_ERROR * (bounds.drift + 0.2 * bounds.speed) + 0.1 * residual.drift:
        verdicts.check('drift', steady, 'm/s', time)
    else:
        verdicts.check('drift', beyond - allowed, 'm', time)
    gust, time = residual.gusts.largest()
    if residual.gusts.is_reported and bounds.gust < bounds.drift and gust > -math.inf:
        beyond = gust - (bounds.gust + drift - bounds.drift) - allowed / residual.horizon
        verdicts.check('gust', beyond, 'm/s', time)
    if not advising.can_tell(model):
        return
    late = model.lag - bounds.response_time
    is_late = late > _FIT_ERROR * model.lag + 0.6 * model.step
    verdicts.check('response_time', late * is_late, 's', worst_at)

    def check_limits(name: str, fit: Fit, limit: float, top: float, unit: str) -> None:
        for found, bound, suffix in (
            (fit.response.acceleration, limit, '²'),
            (fit.response.cap, top, ''),
        ):
            if found >= (1.0 - _FIT_ERROR) * bound:
                verdicts.check(name, 0.0, '', worst_at)
            elif bound < math.inf:
                verdicts.check(name, bound - found, unit + suffix, worst_at)
            else:
                verdicts.check(
                    name, found, f'{unit}{suffix} (a limit, where none is set)', worst_at
                )

    if model.changed_speed:
        check_limits('max_acceleration', model.moving, bounds.max_acceleration, bounds.speed, 'm/s')
    if model.turning is not None:
        limits = bounds.max_turn_acceleration, bounds.max_turn_rate
        check_limits('max_turn_acceleration', model.turning, *limits, 'rad/s')


def _rounding(model: Model) -> float:
    """Return the error that comes of knowing each time only to within a step [m]."""
    return 0.5 * model.step * model.asked.top
