"""Small maps along the equator, where a degree is 111.195 km in both directions."""

import json

import pytest


@pytest.fixture
def geojson():
    def geojson(points=None, lines=(), **more):
        """``points`` are positions by name. A line is positions, perhaps before its properties."""
        features = [
            {"properties": {"name": name}, "geometry": {"type": "Point", "coordinates": place}}
            for name, place in (points or {}).items()
        ]
        for line in lines:
            *places, about = line if isinstance(line[-1], dict) else [*line, {}]
            kind = "MultiLineString" if isinstance(places[0], list) else "LineString"
            features.append(
                {"properties": about, "geometry": {"type": kind, "coordinates": places}}
            )
        features = [{"type": "Feature", **feature} for feature in features]
        return json.dumps({"type": "FeatureCollection", "features": features, **more})

    return geojson
