"""The features of a GeoJSON file, whose positions have the longitude first."""

from dataclasses import dataclass
from typing import Any

from rlp_nav.settings.formats import text
from rlp_nav.settings.geodesy import Degrees
from rlp_nav.settings.spec import SettingsError


@dataclass(frozen=True)
class Feature:
    """`kind` is that of its geometry, and empty if it has none."""

    label: str
    kind: str
    coordinates: Any
    properties: dict[str, Any]


def features(document: Any) -> list[Feature]:
    document = text.mapping('GeoJSON', document)
    system = str(document.get('crs') or 'CRS84')
    if 'CRS84' not in system and '4326' not in system:
        raise SettingsError('its crs is not longitude and latitude: export it as EPSG:4326')
    if 'type' not in document:
        raise SettingsError('it is JSON with no "type", so it is not GeoJSON')
    is_collection = document['type'] == 'FeatureCollection'
    found = []
    for index, item in enumerate(
        text.listed('features', document.get('features')) if is_collection else [document], 1
    ):
        label = f'feature {index}'
        geometry = item = text.mapping(label, item)
        if 'geometry' in item or item.get('type') == 'Feature':
            geometry = text.mapping(f'the geometry of {label}', item.get('geometry') or {})
        properties = text.mapping(f'the properties of {label}', item.get('properties') or {})
        kind = str(geometry.get('type', ''))
        found.append(Feature(label, kind, geometry.get('coordinates'), properties))
    return found


def position(value: Any) -> Degrees:
    longitude, latitude = text.listed('a position', value, 2)[:2]
    try:
        return text.degrees(latitude, longitude)
    except SettingsError as error:
        raise SettingsError(f'{error}; GeoJSON has the longitude first, in degrees') from None
