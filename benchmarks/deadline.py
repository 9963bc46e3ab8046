"""Time saved with no launch, and the worst trip that a search finds, at each max_delay"""

from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import fly

MAX_DELAYS = (0.0, 0.05, 0.1)
FIRST_LAUNCHES = (0.0, 0.3, 0.7, 1.1, 1.6)  # flight times after it enters the range
INTERVALS = (0.25, 1.1)  # flight times


def row(title: str, scenario: Scenario) -> None:
    site, text = scenario.sites['alpha'], ''
    flight = site.range / site.speed
    going_round = fly(scenario.changed({'knowledge_level': 1})).outcome.time
    for max_delay in MAX_DELAYS:
        bold = scenario.changed({'boldness': 1.0, 'max_delay': max_delay})
        quiet = fly(bold.changed({'sim.launch.trigger': 0.0})).outcome.time
        salvos = [
            {'sim.launch.delay': first * flight, 'sim.launch.interval': interval * flight}
            for first in FIRST_LAUNCHES
            for interval in INTERVALS
        ]
        worst = max(fly(bold.changed(salvo)).outcome.time for salvo in salvos)
        text += f'{1.0 - quiet / going_round:9.1%} /{1.0 - worst / going_round:6.1%}'
    print(f'  {title:<42}{text}', flush=True)


def run() -> None:
    print(f'  {"max_delay":<42}' + ''.join(f'{share:17g}' for share in MAX_DELAYS))
    paper = files.load('paper').changed({'control_rate': 500.0, 'goal_tolerance': 1e-3})
    row("The paper's engagement", paper)
    for ratio in (1.2, 2.0):
        changes = {'sim.start.x': -2.55, 'sites.alpha.speed': ratio}
        row(f'Ends 1.5 ranges out, pursuers {ratio:g}x', paper.changed(changes))
    row('The copter model, pursuers 1.2x', files.load('copter'))
