"""A simulated operator who changes parameters in flight, and then changes them back."""

import cmath
import math
from random import Random

from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import Values

_MOST_MOVED = 0.02  # of a site's range
_MOST_RAISED = 1.5


class Changes:
    """Each change only adds doubt or alters the steering, so the true scenario stays within it."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._random = scenario, Random(f'changes {scenario["sim.seed"]}')
        self._made = 0

    def news(self, elapsed: float) -> Scenario | None:
        """Return the scenario that the evader is given now, if that has changed."""
        scenario = self._scenario
        is_due = elapsed >= (self._made + 1) * scenario['sim.changes.interval']
        if not is_due or self._made == 2 * scenario['sim.changes.count']:
            return None
        self._made += 1
        return scenario.changed(self._change()) if self._made % 2 else scenario

    def _change(self) -> Values:
        scenario, random = self._scenario, self._random
        raised = random.uniform(1.0, _MOST_RAISED)
        choices: list[Values] = [
            {'knowledge_level': random.randint(1, scenario.tuning.level)},
            {'boldness': random.random()},
            {'margin': raised * scenario.tuning.margin},
            {'latency': raised * scenario.tuning.latency},
            {'vehicle.response_time': raised * scenario.vehicle.response_time},
        ]
        local = [name for name in scenario.sites if scenario[f'sites.{name}.x'] is not None]
        if local:
            site = scenario.sites[name := random.choice(local)]
            off = cmath.rect(_MOST_MOVED * site.range * random.random(), math.tau * random.random())
            moved = {'x': site.x + off.real, 'y': site.y + off.imag}
            moved['position_error'] = site.position_error + abs(off)
            choices += 2 * [{f'sites.{name}.{field}': value for field, value in moved.items()}]
        return random.choice(choices)
