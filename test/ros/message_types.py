"""Builds ROS 2 message packages that have no wheel, with the wheels' rosidl and gcc."""

import importlib
import json
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

ROS = Path(sys.prefix)
# Fast DDS serializes with the first, and describes a type to its peers with the second.
SUPPORTS = ['rosidl_typesupport_fastrtps_c', 'rosidl_typesupport_introspection_c']
GENERATORS = {
    'rosidl_generator_type_description': ('generate_type_hash',),
    'rosidl_generator_c': ('generate_c',),
    'rosidl_typesupport_fastrtps_c': ('generate_typesupport_fastrtps_c',),
    'rosidl_typesupport_introspection_c': ('generate_c',),
    'rosidl_typesupport_c': ('generate_c', SUPPORTS),
    'rosidl_generator_py': ('generate_py', ['rosidl_typesupport_c']),
}


def build(folder: Path, messages: dict[str, str]) -> None:
    """Build {'package/Name': '.msg text'} into a folder that they can be imported from.

    A message may nest those of its own package and of installed ones. An action has `---`.
    """
    folder = Path(folder).resolve()
    for name, text in messages.items():
        package, stem = name.split('/')
        kind = 'action' if '---' in text else 'msg'
        for made in ('msg', kind):
            (folder / package / made).mkdir(parents=True, exist_ok=True)
        (folder / package / kind / f'{stem}.{kind}').write_text(text + '\n', encoding='utf-8')
    for package in dict.fromkeys(name.split('/')[0] for name in messages):
        # In a child, since the generators' template engine takes over sys.stdout.
        command = [sys.executable, __file__, folder / package]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def _generate(out: Path) -> None:
    from rosidl_adapter.action import convert_action_to_idl
    from rosidl_adapter.msg import convert_msg_to_idl

    sources = sorted(
        path.relative_to(out) for path in [*out.glob('*/*.msg'), *out.glob('*/*.action')]
    )
    for source in sources:
        convert = convert_msg_to_idl if source.suffix == '.msg' else convert_action_to_idl
        convert(out, out.name, source, out / source.parent)
    idls = [source.with_suffix('.idl') for source in sources]
    arguments = {
        'package_name': out.name,
        'output_dir': str(out),
        'idl_tuples': [f'{out}:{idl}' for idl in idls],
        'type_description_tuples': [f'{idl}:{out / idl.with_suffix(".json")}' for idl in idls],
        'include_paths': [f'{msg.parent.name}:{msg.parent}' for msg in ROS.glob('share/*/msg')],
        'target_dependencies': [],
    }
    for generator, (function, *extra) in GENERATORS.items():
        templates = ROS / 'share' / generator / 'resource'
        file = out / 'arguments.json'
        file.write_text(json.dumps({**arguments, 'template_dir': str(templates)}))
        getattr(importlib.import_module(generator), function)(str(file), *extra)
        # CMake would fill these in.
        for header in templates.glob('*.h.in'):
            text = header.read_text().replace('@PROJECT_NAME@', out.name)
            text = text.replace('@PROJECT_NAME_UPPER@', out.name.upper())
            (out / 'msg' / header.stem).write_text(text)
        # The C generator and introspection both write *__type_support.c.
        for source in out.glob('*/detail/*__type_support.c'):
            source.rename(source.with_suffix(f'.{generator}.c'))
    (out / '__init__.py').touch()


def _compile(out: Path) -> None:
    import numpy

    includes = [out.parent, sysconfig.get_path('include'), numpy.get_include(), ROS / 'include']
    includes += [path for path in ROS.glob('include/*') if (path / path.name).is_dir()]
    # The C++ goes in one unit, since reading its headers takes most of the time.
    unit = out / 'all.cpp'
    unit.write_text(''.join(f'#include "{source}"\n' for source in out.glob('*/**/*.cpp')))
    units = [unit, *out.rglob('*.c')]
    idls = ''.join(idl.read_text('iso-8859-1') for idl in out.glob('*/*.idl'))
    nested = set(re.findall(r'#include "(\w+)/', idls)) - {out.name}
    if any(out.glob('action')):
        nested |= {'action_msgs', 'builtin_interfaces', 'service_msgs', 'unique_identifier_msgs'}
    parts = ['rosidl_generator_c', 'rosidl_generator_py', *SUPPORTS]
    libraries = [f'{package}__{part}' for package in sorted(nested) for part in parts]
    libraries += [*SUPPORTS, 'rosidl_typesupport_c', 'rosidl_typesupport_fastrtps_cpp']
    libraries += ['rosidl_runtime_c', 'rcutils', 'fastcdr', 'stdc++']
    inputs = [*(f'-I{path}' for path in includes), *units, *(f'-l{name}' for name in libraries)]
    # ROS opens each support by its bare name, and a running process cannot extend its library
    # path. So each file links the one before, and importing the last has loaded them all.
    names = [f'lib{out.name}__{support}.so' for support in SUPPORTS]
    for name in [*names, f'{out.name}_s__rosidl_typesupport_c.so']:
        flags = ['-shared', '-fPIC', '-w', f'-L{ROS / "lib"}', f'-Wl,-soname,{name}']
        flags += ['-Wl,--no-as-needed,-rpath,$ORIGIN']
        subprocess.run(['gcc', *flags, *inputs, '-o', out / name], check=True)
        inputs = [out / name]


if __name__ == '__main__':
    _generate(Path(sys.argv[1]))
    _compile(Path(sys.argv[1]))
