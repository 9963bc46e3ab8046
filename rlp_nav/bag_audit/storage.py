"""Finds the files of a bag, and gives them names that any reader can open."""

from pathlib import Path

import yaml

from rlp_nav.settings.schema import SettingsError

REPAIR = 'if it was cut short, try `ros2 bag reindex` or `mcap recover`'
_METADATA = 'metadata.yaml'


def find(path: Path) -> Path:
    """Return the folder or the file to open."""
    if not path.exists():
        raise SettingsError(f'there is no bag at {path}')
    if path.is_file():
        with path.open('rb') as file:
            if file.read(7) == b'#ROSBAG':
                raise SettingsError(f'{path} is a ROS 1 bag: convert it with `rosbags-convert`')
        return path.parent if path.name == _METADATA else path
    if (path / _METADATA).exists():
        return path
    stored = [file for file in path.iterdir() if file.suffix in ('.db3', '.mcap')]
    if len(stored) != 1:
        raise SettingsError(f'{path} is no bag, as it has no {_METADATA}: {REPAIR}')
    return stored[0]


def linked(path: Path, scratch: Path) -> Path:
    """Return the same bag under `scratch`. rosbags hands SQLite a path as a URI, unquoted."""

    def link(file: Path, number: int) -> str:
        name = f'{number}{"".join(file.suffixes[-2 if file.suffix == ".zstd" else -1 :])}'
        (scratch / name).symlink_to(file.resolve())
        return name

    if path.is_file():
        return scratch / link(path, 0)
    metadata = yaml.safe_load((path / _METADATA).read_text('utf-8'))
    about = metadata['rosbag2_bagfile_information']
    files = [path / Path(name).name for name in about['relative_file_paths']]
    if missing := [file.name for file in files if not file.exists()]:
        raise FileNotFoundError(f'{missing[0]} is missing')
    about['relative_file_paths'] = [link(file, number) for number, file in enumerate(files)]
    (scratch / _METADATA).write_text(yaml.safe_dump(metadata), 'utf-8')
    return scratch
