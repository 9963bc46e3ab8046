"""Puts a mission's items in the order in which an autopilot flies them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.settings.formats import text
from rlp_nav.settings.spec import SettingsError

_JUMP, _TAG, _JUMP_TO_TAG = 177, 600, 601
MAX_ITEMS = 10 * MAX_WAYPOINTS  # a survey has several camera commands at every point


class Item(NamedTuple):
    """`parameters` are its seven, the last three being latitude, longitude and altitude.

    A jump names its target by `number`.
    """

    label: str
    number: float
    command: int
    frame: int
    parameters: list[float]
    goes_on: bool = True


def in_flying_order(items: Sequence[Item], notes: list[str]) -> Iterator[int]:
    """Yield the index of each item as it comes up. An endless circuit comes up once."""
    targets = defaultdict[tuple[int, float], list[int]](list)
    for index, item in enumerate(items):
        targets[_JUMP, item.number].append(index)
        targets[_JUMP_TO_TAG, item.parameters[0]] += [index] * (item.command == _TAG)
    index, visits, counting = 0, Counter[int](), set[int]()
    for _ in range(MAX_ITEMS):
        if index == len(items):
            return
        item, (wanted, repeats) = items[index], items[index].parameters[:2]
        visits[index] += 1
        yield index
        if item.command not in (_JUMP, _JUMP_TO_TAG) or not repeats:
            index += 1
            continue
        with text.naming(item.label):
            if len(found := targets[item.command, wanted]) != 1:
                name = f'{"item" if item.command == _JUMP else "tag"} {wanted:g}'
                raise SettingsError(f'its jump is to {name}, and there are {len(found)} of those')
            if repeats != int(repeats):
                raise SettingsError(f'its jump is made {repeats:g} times, which is no whole number')
            if 0 < repeats < visits[index] - 1:
                raise SettingsError(
                    'its jump is inside the loop of another, where autopilots count differently: '
                    'replace one with waypoints'
                )
        if repeats < 0 and visits[found[0]] and not counting:
            notes.append(f'{item.label}: its jump is endless, so the circuit is flown once')
            return
        counting = counting | {index} if visits[index] <= repeats else counting - {index}
        index = found[0] if repeats < 0 or index in counting else index + 1
    raise SettingsError(f'with any jumps, it has more items than the limit of {MAX_ITEMS}')


def is_part_of_a_jump(item: Item) -> bool:
    return item.command in (_JUMP, _TAG, _JUMP_TO_TAG)
