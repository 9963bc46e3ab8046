"""Reviews a bag in two passes: one to fit the vehicle, and one to measure what that leaves."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from rlp_nav.bag_audit import advice as advising
from rlp_nav.bag_audit.bag import Bag
from rlp_nav.bag_audit.detector import DetectorLog
from rlp_nav.bag_audit.opponents import Opponents
from rlp_nav.bag_audit.records import STAMP_ROUNDING, News, Place, Position, Record
from rlp_nav.bag_audit.replay import Replay
from rlp_nav.bag_audit.residual import Residual
from rlp_nav.bag_audit.response import Fit
from rlp_nav.bag_audit.stretches import Stretch, stretches
from rlp_nav.bag_audit.vehicle import Model, identify
from rlp_nav.bag_audit.verdicts import Verdicts
from rlp_nav.settings.geodesy import Anchor
from rlp_nav.settings.scenario import Scenario

_FIT_ERROR = 0.05  # of a fitted value, within which it agrees with a bound
_NOISE_PEAK = 3.0  # standard deviations


@dataclass
class Review:
    """What a flight shows. Without parameters there is only the `advice`."""

    advice: advising.Advice
    scenario: Scenario | None
    verdicts: Verdicts | None
    replay: Replay | None
    residual: Residual | None


class _Survey:
    """The frames that the positions came in, and the first satellite fix."""

    def __init__(self) -> None:
        self.log = DetectorLog()
        self.pose: Position | None = None
        self.news_frames: set[str] = set()
        self.anchor: Anchor | None = None

    def add(self, record: Record) -> None:
        if isinstance(record, News):
            self.log.add(record)
            self.news_frames |= {record.frame} - {''}
        elif isinstance(record, Position):
            self.pose = record
        elif isinstance(record, Place) and self.anchor is None and self.pose is not None:
            self.anchor = Anchor(record.latitude, record.longitude, self.pose.point)


def review(bag: Bag, scenario: Scenario | None) -> Review:
    survey, advice = _Survey(), advising.Advice()
    model = identify(_stretches(bag, 'fitting', survey.add), scenario)
    survey.log.finish()
    verdicts = replay = None
    if scenario is not None:
        scenario, verdicts = Scenario(scenario.given, survey.anchor), Verdicts(bag.start)
        if why := _why_unplaced(scenario, survey):
            advice.notes.append(f'the sites were not checked: {why}')
        opponents = None if why else Opponents(scenario, survey.log, verdicts, bag.start)
        replay = Replay(scenario, verdicts, opponents)

    residual = Residual(model, scenario.vehicle if scenario else None) if model else None
    for stretch in _stretches(bag, 'measuring', replay.add if replay else lambda record: None):
        if residual:
            residual.add(stretch)
    advising.on_vehicle(advice, model, residual)
    advising.on_detector(advice, survey.log)
    advice.notes += bag.notes
    if scenario and replay and verdicts:
        replay.finish()
        if survey.log.launches:
            slowest, time = survey.log.slowest_launch
            late = max(slowest, survey.log.furthest_ahead) - scenario.tuning.latency
            verdicts.check('latency', late - STAMP_ROUNDING, 's', time)
        if model and residual:
            _check_motion(verdicts, scenario, model, residual)
    return Review(advice, scenario, verdicts, replay, residual)


def _stretches(bag: Bag, label: str, also: Callable[[Record], None]) -> Iterator[Stretch]:
    def records() -> Iterator[Record]:
        for record in bag.records(label):
            also(record)
            yield record

    return stretches(records(), bag.intervals['odom'], bag.intervals['cmd-vel'])


def _why_unplaced(scenario: Scenario, survey: _Survey) -> str:
    if scenario.unplaced:
        return f'{scenario.unplaced[0]} has a latitude, and the bag has no satellite fix'
    frame = scenario['odom_frame_override'] or (survey.pose.frame if survey.pose else '')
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
    beyond, time = residual.beyond(bounds.drift)
    steady = residual.drift - bounds.drift
    if steady > _FIT_ERROR * (bounds.drift + 0.2 * bounds.speed) + 0.1 * residual.drift:
        verdicts.check('drift', steady, 'm/s', time)
    else:
        verdicts.check('drift', beyond - allowed, 'm', time)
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
