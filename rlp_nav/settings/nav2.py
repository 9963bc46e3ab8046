"""Lays the shipped settings for Nav2 over a user's own, without ROS."""

import json
import re
from pathlib import Path
from typing import Any

import yaml

from rlp_nav.settings import files, sections
from rlp_nav.settings.formats import text
from rlp_nav.settings.schema import SettingsError

INFO_SERVER = 'costmap_filter_info_server'
# In Kilted's defaults, but filled in only by its bringup_launch.py, whose default is true.
_SWITCHES = re.compile(r'"(KEEPOUT|SPEED)_ZONE_ENABLED"')


def shipped_file() -> Path:
    return files.config_folder() / 'nav2' / 'filter.yaml'


def shipped(namespace: str) -> dict[str, Any]:
    """Return the shipped settings for Nav2's own nodes, by node."""
    path, prefix = shipped_file(), f'/{namespace.strip("/")}'.rstrip('/')
    tree = json.dumps(yaml.safe_load(path.read_text('utf-8')))
    tree = tree.replace('<namespace>', prefix).replace(
        '<folder>', json.dumps(str(path.parent))[1:-1]
    )
    return {node: branch for node, branch in json.loads(tree).items() if node != '/**'}


def merged_file(own: Path, namespace: str, distribution: str) -> Path:
    """Write Nav2's parameters with the filter in them to a temporary file."""
    sections.of_file(own)  # which names any fault in it
    with text.naming(own):
        plain = json.dumps(yaml.safe_load(text.read(own)))  # ROS reads no aliases
        if distribution < 'lyrical':  # from which navigation_launch.py has arguments for them
            plain = _SWITCHES.sub('true', plain)
        tree = json.loads(plain)
        if 'global_costmap' not in tree:
            raise SettingsError('it has no global_costmap at its top level: is it for Nav2?')
    added = {node: branch for node, branch in shipped(namespace).items() if node != INFO_SERVER}
    if distribution == 'humble':  # whose actions have no port for an error code
        navigator, key = added['bt_navigator']['ros__parameters'], 'default_nav_to_pose_bt_xml'
        behavior = re.sub(r' error_code_id="[^"]*"', '', Path(navigator[key]).read_text('utf-8'))
        navigator[key] = str(files.temporary(behavior, '.xml'))
    return files.temporary(yaml.safe_dump(_merged(tree, added), sort_keys=False), '.yaml')


def _merged(own: Any, added: Any) -> Any:
    if isinstance(own, dict) and isinstance(added, dict):
        return own | {key: _merged(own.get(key), value) for key, value in added.items()}
    if isinstance(own, list) and isinstance(added, list):
        return own + [item for item in added if item not in own]
    return added
