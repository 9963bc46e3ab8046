"""What allowing for a watchdog adds to a quiet trip, at level 1 and then at level 2"""

from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.sim.engagement import fly

TIMEOUTS = (0.2, 0.5)  # s
QUIET = {'boldness': 1.0, 'max_delay': 0.1, 'sim.launch.trigger': 0.0}


def past_a_site(profile: str, radius: float) -> Scenario:
    scenario = files.load(str(files.find(profile, 'vehicles')), files.NODES)
    site = {'x': 1.5 * radius, 'y': 0.0, 'range': radius, 'speed': 1.2 * scenario.vehicle.speed}
    values = {f'sites.alpha.{name}': value for name, value in site.items()}
    values |= {'goal.x': 3.0 * radius, 'goal.y': 0.0, 'sim.time_limit': 1e4}
    return scenario.changed(values | QUIET | {'sim.lag': 0.8 * scenario.vehicle.response_time})


def run() -> None:
    print(f'  {"watchdog_timeout":<30}' + ''.join(f'{timeout:16g}' for timeout in TIMEOUTS))
    for profile, radius in (('nav2', 4), ('ardupilot', 80), ('px4', 160), ('px4_plane', 400)):
        scenario, row = past_a_site(profile, radius), ''
        times = {
            (timeout, level): fly(
                scenario.changed({'watchdog_timeout': timeout, 'knowledge_level': level})
            ).outcome.time
            for timeout in (0.0, *TIMEOUTS)
            for level in (1, 2)
        }
        for timeout in TIMEOUTS:
            row += ''.join(f'{times[timeout, n] / times[0.0, n] - 1.0:8.1%}' for n in (1, 2))
        print(f'  {f"{profile}, range {radius} m":<30}{row}', flush=True)
