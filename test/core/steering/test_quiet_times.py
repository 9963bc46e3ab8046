"""The shipped scenarios with no launch. A change to steering may not make them slower."""

import pytest
from flying import scenario

from rlp_nav.sim.engagement import fly

# Trip times [s] at level 1, and at the scenario's own level with the default max_delay.
TIMES = {
    'copter': (62.55, 52.4),
    'far': (22.98, 22.72),
    'field': (22.56, 16.36),
    'fixed_wing': (331.1, 217.3),
    'paper': (5.84, 5.08),
    'room': (8.02, 6.64),
    'survey': (441.35, 431.35),
    'tracker': (62.55, 52.6),
    'wall': (15.94, 7.96),
}


@pytest.mark.parametrize('name', TIMES)
def test_a_shipped_scenario_is_no_slower_than_it_was(name):
    quiet = scenario(name, sim__launch__trigger=0.0, max_delay=0.5)
    for scene, time in zip(
        (quiet.changed({'knowledge_level': 1}), quiet), TIMES[name], strict=True
    ):
        outcome = fly(scene).outcome
        assert (outcome.result, outcome.time <= 1.015 * time) == ('arrived', True)
