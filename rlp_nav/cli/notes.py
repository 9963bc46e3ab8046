"""What a command says beside its result."""

import sys

from rlp_nav.settings.scenario import Scenario


def caution(scenario: Scenario | None) -> None:
    if scenario is not None and scenario.caution:
        print(f'rlp_nav: note: {scenario.caution}', file=sys.stderr)
