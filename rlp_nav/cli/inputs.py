"""The scenario that a command's arguments give, and the notes that go with it."""

import argparse
import sys
from collections.abc import Sequence

from rlp_nav.settings import bringup, files
from rlp_nav.settings.scenario import Scenario

_PARAMETERS = {'level': 'knowledge_level', 'boldness': 'boldness', 'max_delay': 'max_delay'}


def load(
    options: argparse.Namespace, names: Sequence[str], readers: Sequence[str] = files.NODES
) -> Scenario:
    """Read the profile, then the named files, and then the flags."""
    profile = [str(files.find(options.vehicle, 'vehicles'))] if options.vehicle else []
    changes = bringup.overrides({'mission_file': options.mission, 'sites_file': options.sites})
    for flag, name in _PARAMETERS.items():
        if (value := getattr(options, flag, None)) is not None:
            changes[name] = value
    scenario = files.load_several([*profile, *names], readers, changes)
    scenario.check_placed()
    return scenario


def show_notes(scenario: Scenario) -> None:
    for note in filter(None, [*scenario.notes, scenario.caution]):
        print(f'rlp_nav: note: {note}', file=sys.stderr)
