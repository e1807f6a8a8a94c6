"""The network and its plan as GeoJSON, a feature on each line."""

import json
from typing import Any

from lipto_engine.exporters.declaration import ExportFormat, ExportRequest, MenuEntry
from lipto_engine.exporters.geography import (
    MapFeature,
    cut_at_antimeridian,
    map_features,
    require_degrees,
)
from lipto_engine.storage.atomic import write_text


def _write(request: ExportRequest) -> list[str]:
    features, warnings = map_features(request.project, request.findings)
    name = json.dumps(request.project.name, ensure_ascii=False)
    lines = ",\n".join(json.dumps(_feature(each), ensure_ascii=False) for each in features)
    head = f'{{"type": "FeatureCollection", "name": {name}, "features": ['
    write_text(request.path, f"{head}\n{lines}\n]}}\n")
    return warnings


def _feature(feature: MapFeature) -> dict[str, Any]:
    geometry: dict[str, Any]
    if feature.kind == "node":
        geometry = {"type": "Point", "coordinates": feature.points[0]}
    elif len(parts := cut_at_antimeridian(feature.points)) == 1:
        geometry = {"type": "LineString", "coordinates": parts[0]}
    else:
        geometry = {"type": "MultiLineString", "coordinates": parts}
    properties = {"kind": feature.kind, "name": feature.name, **feature.values}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


_ENTRY = MenuEntry(
    "Network as &GeoJSON…", "network", "Nodes, links and lightpaths, for a GIS", icon="map-pin"
)
FORMAT = ExportFormat(
    ".geojson",
    "GeoJSON",
    "the network and its plan, for a GIS",
    _write,
    menu=(_ENTRY,),
    without_plan="the network",
    check=require_degrees,
)
