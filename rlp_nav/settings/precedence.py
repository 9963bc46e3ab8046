"""Which sections apply to a node, and which of them wins: as in ROS, with no site lost unsaid."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rlp_nav.settings import schema
from rlp_nav.settings.schema import SettingsError, Values
from rlp_nav.settings.sections import Section

NODES = ('vehicle_sim_node', 'pursuer_sim_node', 'evader_node')
SIMULATE = 'simulate'


@dataclass
class Reading:
    """What a node is given.

    Attributes:
        shared: the keys under a wildcard that it takes to be for other nodes.
        warnings: the sites that may have been meant for it.
        overridden: a note on each value that has lost to one from an earlier file.
    """

    values: Values = field(default_factory=dict)
    shared: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    overridden: dict[str, str] = field(default_factory=dict)


def resolve(sections: Sequence[Section], readers: Sequence[str], namespace: str | None) -> Reading:
    """Return the parameters of `readers`, in `namespace` or with None in any.

    ROS merges the sections of one name, and applies them in the order in which each name first
    came. It skips a bare node name in a namespace, which here yields only to a fuller name or -p.
    """
    first = {name: k for k, name in enumerate(dict.fromkeys(s.name for s in sections))}
    ordered = sorted(sections, key=lambda s: (_node(s) == SIMULATE, first[s.name]))
    reading, skipped, is_named = Reading(), [], False
    ranks: dict[str, int] = {}  # of the named section that set each key
    winners: dict[str, Section] = {}
    by_rule: set[str] = set()
    for section in ordered:
        is_exact = any(_matches(section, reader, namespace) for reader in readers)
        is_own = _node(section) in readers and (is_exact or '/' not in section.name.lstrip('/'))
        if not (is_exact or is_own):
            skipped.append(section)
            continue
        is_named |= is_own
        rank = 2 * readers.index(_node(section)) + is_exact if is_own else -1
        for name, value in _keys_for_us(section, is_own, reading).items():
            if is_own and (rank < ranks.get(name, -1) or (name in by_rule and not is_exact)):
                continue
            reading.values[name], ranks[name] = value, max(rank, ranks.get(name, -1))
            winners[name] = section
            by_rule |= set() if section.source else {name}
    for section in skipped:
        _check_skipped(section, reading, readers, is_named)
    applied = (s for s in sections if s not in skipped)
    lasts = {name: section for section in applied for name in section.values}
    for name, won in winners.items():
        if (last := lasts[name]).source != won.source and last.values[name] != won.values[name]:
            reading.overridden[name] = (
                f'{name} is {won.values[name]}, from the section {won.name} of {won.source}, '
                f'and not {last.values[name]}, from {last.source or "-p"}: give it under {won.name}'
            )
    return reading


def _node(section: Section) -> str:
    return section.name.rpartition('/')[2]


def _matches(section: Section, reader: str, namespace: str | None) -> bool:
    if namespace is None:
        return _node(section) in (reader, '*', '**')
    pattern = re.escape('/' + section.name.lstrip('/'))
    pattern = pattern.replace(r'/\*\*', r'(/\w+)*').replace(r'/\*', r'/\w+')
    return re.fullmatch(pattern, f'{namespace.rstrip("/")}/{reader}') is not None


def _keys_for_us(section: Section, is_own: bool, reading: Reading) -> Values:
    """Return the keys that are ours. Raise for any other in our own section, and for a slip."""
    where = f'{section.source}: ' if section.source else ''
    if section.repeated:
        raise SettingsError(where + section.repeated)
    ours = {n: v for n, v in section.values.items() if schema.is_ros_own(n) or schema.known_spec(n)}
    for name in section.values:
        if name in ours:
            continue
        if is_own or _is_slip(name, ours):
            raise SettingsError(where + schema.unknown(name))
        reading.shared.append(name)
    return ours


def _is_slip(name: str, ours: Iterable[str]) -> bool:
    group, _, leaf = name.rpartition('.')
    if name.startswith('sites.') and (
        group == 'sites' or any(n.startswith(f'{group}.') for n in ours)
    ):
        return True
    for valid in schema.names_like(name):
        valid_group, _, valid_leaf = valid.rpartition('.')
        if group == valid_group != '':
            if valid_leaf in leaf.split('_') or _is_near(leaf, valid_leaf, 0.8):
                return True
        elif _is_near(name, valid, 0.88) and (
            not group or _is_near(leaf, valid_leaf, 0.8) or not valid_group
        ):
            return True
    return False


def _is_near(first: str, second: str, cutoff: float) -> bool:
    """Whether two names are alike, or differ only in case, separators, order or one letter."""
    first, second = (re.sub(r'[-_. ]', '', name.lower()) for name in (first, second))
    wrong = [k for k, (a, b) in enumerate(zip(first, second, strict=False)) if a != b]
    if len(first) == len(second) > 3 and (len(wrong) == 1 or sorted(first) == sorted(second)):
        return True
    return difflib.SequenceMatcher(None, first, second).ratio() >= cutoff


def _check_skipped(
    section: Section, reading: Reading, readers: Sequence[str], is_named: bool
) -> None:
    """Raise, or warn, if a section that does not apply looks as if it were meant to."""
    ours = {name: value for name, value in section.values.items() if schema.known_spec(name)}
    node, where = _node(section), f'{section.source}: ' if section.source else ''
    for valid in (*NODES, SIMULATE) if 2 * len(ours) > len(section.values) else ():
        if valid not in node and _is_near(node, valid, 0.92):
            raise SettingsError(f'{where}unknown node {node}: the nearest valid one is {valid}')
    given = schema.site_names(reading.values)
    lost = [site for site in schema.site_names(ours) if site not in given]
    if not lost or (node in (*NODES[:2], SIMULATE) and (given or is_named)):
        return
    if not given and not is_named:
        raise SettingsError(f'{where}no section is for {readers[-1]}: put its sites under /**')
    if is_named:
        return
    text = f'the section {section.name} is not for this node'
    if section.name.lstrip('/') == NODES[-1] and not section.repeated:  # it has been renamed
        reading.values |= {n: v for n, v in ours.items() if set(schema.site_names([n])) & set(lost)}
        reading.warnings.append(f'{text}, so only its sites are used: rename it, or use /**')
    else:
        reading.warnings.append(f'{text}, so site {lost[0]} is missing: rename it, or use /**')
