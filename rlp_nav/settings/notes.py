"""What a user should be told of a scenario that is not wrong enough to refuse."""

from rlp_nav.settings.scenario import Scenario

GOAL_UNUSED = 'there are waypoints, so goal is not flown to'
_MOST_OF_ITS_RANGE = 0.9  # which leaves room for a flight time that was rounded
_NO_FLIGHT_TIME = (
    'with no flight_time, a pursuer is taken to be spent after range / speed. '
    'Set flight_time if it may fly more slowly than that speed'
)
_SHORT_FLIGHT_TIME = (
    'flight_time is too short for a pursuer to fly its range, and the vehicle will turn in again '
    'that soon after a launch. Check that it is in seconds'
)


def notes_on(scenario: Scenario) -> list[str]:
    """Return what the files ask for that is not done."""
    attached, notes = scenario.attached, list(scenario.file_notes)
    if scenario['waypoints'] and attached.mission.waypoints:
        file = scenario[attached.mission_source]
        notes.append(f'waypoints is set, so those of {file} are not flown')
    if scenario.goal and scenario.waypoints:
        notes.append(GOAL_UNUSED)
    if any(scenario.heights) and not scenario['hold_altitude']:
        notes.append("the mission's heights are not flown, since hold_altitude is off")
    if abs(scenario.wind or 0j) > (drift := scenario.vehicle.drift) * (1.0 + 1e-9):
        notes.append(f'the wind is stronger than vehicle.drift, so it counts as {drift:g} m/s')
    return notes


def flight_time_caution(scenario: Scenario) -> str:
    """Say which sites have a flight time that may be too short, if any do."""
    names: dict[str, list[str]] = {_NO_FLIGHT_TIME: [], _SHORT_FLIGHT_TIME: []}
    for name, site in scenario.sites.items():
        if site.flight_time is None:
            names[_NO_FLIGHT_TIME].append(name)
        elif site.flight_time * site.speed < _MOST_OF_ITS_RANGE * site.range:
            names[_SHORT_FLIGHT_TIME].append(name)
    return '. '.join(
        f'sites.{some[0]}' + f' and {len(some) - 1} more' * bool(some[1:]) + f': {caution}'
        for caution, some in names.items()
        if some
    )
