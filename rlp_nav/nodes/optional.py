"""Message types from packages that need not be installed."""

import importlib
from typing import Any

from rlp_nav.settings.schema import SettingsError


def message_type(name: str, wanted_by: str) -> Any:
    """Return a type such as mavros_msgs/State, or raise SettingsError that names its package."""
    package, *folder, kind = name.split('/')
    try:
        return getattr(importlib.import_module('.'.join([package, *(folder or ['msg'])])), kind)
    except (ImportError, AttributeError):
        raise SettingsError(f'{wanted_by} needs {package}/{kind}: install {package}') from None
