"""The goals that a simulated operator sends. Positions are complex numbers, x + iy."""

from random import Random

from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.tracker import gaussian


class Goals:
    """The scenario's goal, which may creep, jitter, or be swapped for the start for a while."""

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.goal is not None
        self.has_turned_back = False
        self._values = scenario.values
        self._random = Random(f'goals {scenario["sim.seed"]}')
        self._home = complex(scenario['sim.start.x'], scenario['sim.start.y'])
        self._goal = self._last = complex(*scenario.goal)
        away = self._goal - self._home
        self._velocity = scenario['sim.goal.creep'] * away / (abs(away) or 1.0)

    def news(self, elapsed: float) -> complex | None:
        """Return the goal to send now, if it has changed."""
        values = self._values
        since = elapsed - values['sim.turn_back.from']
        self.has_turned_back = 0.0 <= since < values['sim.turn_back.for']
        goal = self._home if self.has_turned_back else self._goal + self._velocity * elapsed
        goal += gaussian(self._random, values['sim.goal.jitter'])
        last, self._last = self._last, goal
        return None if goal == last else goal
