"""What is in the air, as steering and the displays ask it. No reach rests on this."""

from rlp_nav.core.knowledge.reports import Knowledge
from rlp_nav.core.knowledge.threats import Facts
from rlp_nav.core.knowledge.zone import Launch, Zone


def launches_in_the_air(zone: Zone, facts: Facts) -> list[Launch]:
    spent_before = facts.time - zone.flight_time
    return [launch for launch in facts.launches.get(zone, ()) if launch.latest >= spent_before]


def is_waiting_out(knowledge: Knowledge) -> bool:
    """Whether a launch that went unheard may still be in the air."""
    facts = knowledge.facts
    unheard = max([knowledge.missed_until, *(last for _, last in facts.gaps)])
    return any(max(unheard, z.watched_from) + z.flight_time > knowledge.now for z in facts.zones)
