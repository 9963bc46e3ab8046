"""The placemarks of a KML file, as features."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from rlp_nav.settings.formats import text
from rlp_nav.settings.formats.features import Feature, of_parts
from rlp_nav.settings.spec import SettingsError

MAX_DEPTH = 50
_UNREAD = ('networklink', 'groundoverlay', 'track', 'model')


def features(content: str) -> list[Feature]:
    """A link to another file is a feature of its own kind, and is never followed."""
    found: list[Feature] = []
    marks = (one for one in _root(content).iter() if one.tag in ('placemark', *_UNREAD[:2]))
    for index, mark in enumerate(marks, 1):
        with text.naming(label := f'placemark {index}'):
            found += of_parts(label, list(_parts(mark)), _properties(mark))
    if all(feature.kind == 'networklink' for feature in found):
        raise SettingsError('it holds no placemark of its own: save the places, and not a link')
    return found


def _root(content: str) -> Element:
    """Return the document, with each tag in lower case and in no namespace."""
    from defusedxml import DefusedXmlException, ElementTree  # only those who give KML need it

    start, depth = content.index('<'), 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(content[start:]), ('start', 'end')):
            element.tag = element.tag.rpartition('}')[2].lower()
            if (depth := depth + (1 if event == 'start' else -1)) > MAX_DEPTH:
                raise SettingsError(f'it is nested more than {MAX_DEPTH} deep')
    except DefusedXmlException:
        raise SettingsError('it declares XML entities, which are not read') from None
    except (ParseError, UnicodeError) as error:
        raise SettingsError(f'it is not well-formed XML: {error}') from None
    if element.tag not in ('kml', 'document', 'folder', 'placemark'):
        raise SettingsError(f'it is XML, but holds <{element.tag:.40}> and not KML')
    return element  # type: ignore[no-any-return]


def _parts(parent: Element) -> Iterator[tuple[str, Any]]:
    if parent.tag == 'point':
        yield 'Point', text.listed('its coordinates', _coordinates(parent), 1)[0]
    elif parent.tag in ('linestring', 'linearring'):
        yield 'LineString', _coordinates(parent)
    elif parent.tag == 'polygon':
        if len(outlines := parent.findall('outerboundaryis/linearring')) != 1:
            raise SettingsError(f'its polygon has {len(outlines)} outer boundaries, and not 1')
        rings = outlines + parent.findall('innerboundaryis/linearring')
        yield 'Polygon', list(map(_coordinates, rings))
    elif parent.tag in _UNREAD:
        yield parent.tag, None
    else:
        yield from (part for child in parent for part in _parts(child))


def _coordinates(geometry: Element) -> list[list[float]]:
    spaced = ' '.join(geometry.findtext('coordinates', '').split())
    points = [point.rstrip(',').split(',') for point in re.sub(' ?, ?', ',', spaced).split()]
    if wrong := [point for point in points if not 2 <= len(point) <= 3]:
        raise SettingsError(f'{",".join(wrong[0])!r:.60} is not longitude,latitude,height')
    return [[text.number('a coordinate', number) for number in point] for point in points]


def _properties(mark: Element) -> dict[str, Any]:
    found = {one.get('name', ''): one.findtext('value', '') for one in mark.iter('data')}
    found |= {one.get('name', ''): one.text or '' for one in mark.iter('simpledata')}
    return {'name': mark.findtext('name', '').strip()} | {
        k: v.strip() for k, v in found.items() if v
    }
