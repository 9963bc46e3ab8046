"""The parameter reader gives what rcl gives, on generated files and command lines."""

from random import Random

import pytest
import rclpy
from rclpy.impl.implementation_singleton import rclpy_implementation
from rclpy.parameter import Parameter

from rlp_nav.settings import precedence, schema, sections

SPELLINGS = {
    'margin': [
        '1',
        '0.5',
        '.5',
        '5.',
        '+2',
        '1e-2',
        '1E+1',
        '010',
        '08',
        '0x1F',
        '0x1.8p1',
        '1.e1',
    ],
    'vehicle.max_turn_rate': ['.inf', '.Inf', '+.INF', 'inf', 'Infinity', '2', '!!float 3'],
    'vehicle.can_stop': ['y', 'N', 'yes', 'No', 'ON', 'off', 'True', 'FALSE'],
    'frame': ['map', '"1"', "'yes'", '!!str 12', 'null', '2001-01-01', '1:30', '0b1', '~'],
    'base_frame': ['base_link'],
}
# rcl garbles a list that is given twice, so each command line has one.
FENCES = ['[0, 0, 9, 0, 0, 9]', '[0., 1e1, 2.5, 0., 0., .5]', '"[[0, 0], [1, 0], [0, 1]]"']
WILDCARDS = ['/**', '**', '/*', '/*/*', '/r1/**', '/r2/**', '/**/evader_node', '/*/evader_node']
OTHERS = ['/r1/evader_node', 'r1/evader_node', '/r2/evader_node', 'leader_node', '/r1/planner']


def parameter(rng, is_own):
    name = rng.choice([name for name in SPELLINGS if not (is_own and name == 'base_frame')])
    return name, rng.choice(SPELLINGS[name])


def section(rng, names, is_nested):
    name = rng.choice(names)
    keys = [f'"{name}"']
    if name.count('/') == 2 and '*' not in name and rng.random() < 0.5:
        keys = name.rsplit('/', 1)
    lines = ['  ' * depth + f'{key}:' for depth, key in enumerate([*keys, 'ros__parameters'])]
    for _ in range(rng.randint(1, 4)):
        key, text = parameter(rng, 'evader_node' in name)
        group, _, leaf = key.rpartition('.')
        line = f'{group}: {{{leaf}: {text}}}' if group and is_nested else f'{key}: {text}'
        lines.append('  ' * (len(keys) + 1) + line)
    return '\n'.join(lines)


def by_rcl(arguments, namespace):
    context = rclpy.get_default_context().handle
    options = ['--ros-args', *arguments], False, False
    try:
        node = rclpy_implementation.Node('evader_node', namespace, context, *options)
    except TypeError:  # later distributions also take the QoS of rosout
        qos = rclpy.qos.qos_profile_rosout_default.get_c_qos_profile()
        node = rclpy_implementation.Node('evader_node', namespace, context, *options, qos)
    values = {name: given.value for name, given in node.get_parameters(Parameter).items()}
    node.destroy_when_not_in_use()
    return values


@pytest.mark.parametrize('seed', range(4))
def test_files_and_rules_give_the_values_that_rcl_gives(tmp_path, seed):
    rng, compared = Random(seed), 0
    for _ in range(40):
        namespace = rng.choice(['/', '/r1'])
        # In a namespace a bare name applies too, unlike in rcl.
        names = WILDCARDS + OTHERS + (['evader_node', '/evader_node'] if namespace == '/' else [])
        arguments, found = [], []
        for index in range(rng.randint(1, 4)):
            if rng.random() < 0.3:
                node = rng.choice(['', '', 'other:', 'evader_node:' * (namespace == '/')])
                rule = node + ':='.join(parameter(rng, 'evader' in node))
                arguments += ['-p', rule]
                found.append(sections.of_rule(rule))
            else:
                is_nested = rng.random() < 0.5
                text = '\n'.join(section(rng, names, is_nested) for _ in range(rng.randint(1, 4)))
                (path := tmp_path / f'{index}.yaml').write_text(text + '\n')
                arguments += ['--params-file', str(path)]
                found += sections.of_file(path)
        arguments += ['-p', rule := f'fence:={rng.choice(FENCES)}']
        found.append(sections.of_rule(rule))
        theirs = {n: v for n, v in by_rcl(arguments, namespace).items() if schema.known_spec(n)}
        assert precedence.resolve(found, ['evader_node'], namespace).values == theirs, arguments
        compared += len(theirs)
    assert compared > 80
