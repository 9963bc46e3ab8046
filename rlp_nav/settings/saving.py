"""Writes a file whole or not at all, and never over an input."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rlp_nav.settings.spec import SettingsError


def check_apart(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse, before any work, an output that has no folder, or that would replace another file."""
    taken = dict.fromkeys(inputs, 'an input')
    for output in filter(None, outputs):
        if os.path.isdir(output) or not os.path.isdir(output.parent):
            cause = (
                'it is a folder' if os.path.isdir(output) else f'there is no folder {output.parent}'
            )
            raise SettingsError(f'{output} cannot be written: {cause}')
        for other, role in taken.items():
            if _is_same(output, other):
                raise SettingsError(
                    f'{output} is also {role}, and would be lost: choose another name'
                )
        taken[output] = 'another output'


def _is_same(one: Path, other: Path) -> bool:
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield where to write what then takes the place of `path`."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        yield path
        return
    target = Path(os.path.realpath(path))
    try:
        with tempfile.TemporaryDirectory(prefix='.rlp_nav_', dir=target.parent) as folder:
            yield (draft := Path(folder) / path.name)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise SettingsError(f'{path} was not written: {error.strerror or error}') from None


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, 'utf-8')
