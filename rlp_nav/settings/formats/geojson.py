"""The features of a GeoJSON file."""

from typing import Any

from rlp_nav.settings.formats import text
from rlp_nav.settings.formats.features import Feature, of_parts
from rlp_nav.settings.spec import SettingsError

_IN_DEGREES = ('CRS84', '4326')


def features(document: Any) -> list[Feature]:
    document = text.mapping('GeoJSON', document)
    system = str(document.get('crs') or 'CRS84')
    if not any(name in system for name in _IN_DEGREES):
        raise SettingsError('its crs is not longitude and latitude: export it as EPSG:4326')
    if 'type' not in document:
        raise SettingsError('it is JSON with no "type", so it is not GeoJSON')
    is_collection = document['type'] == 'FeatureCollection'
    found: list[Feature] = []
    for index, item in enumerate(
        text.listed('features', document.get('features')) if is_collection else [document], 1
    ):
        label = f'feature {index}'
        geometry = item = text.mapping(label, item)
        if 'geometry' in item or item.get('type') == 'Feature':
            geometry = item.get('geometry') or {}
        with text.naming(label):
            properties = text.mapping('its properties', item.get('properties') or {})
            found += of_parts(label, _parts(geometry), properties)
    return found


def _parts(geometry: Any) -> list[tuple[str, Any]]:
    kind = str(text.mapping('its geometry', geometry).get('type', ''))
    if kind == 'GeometryCollection':
        listed = text.listed('its geometries', geometry.get('geometries'))
        return [part for one in listed for part in _parts(one)]
    if kind.startswith('Multi'):
        listed = text.listed('its coordinates', geometry.get('coordinates'), 1)
        return [(kind.removeprefix('Multi'), one) for one in listed]
    return [(kind, geometry.get('coordinates'))]
