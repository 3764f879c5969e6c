"""Every picture that an estimate has the data for."""

from __future__ import annotations

from lightship.report.estimate import Estimate
from lightship.report.pictures.bending import bending
from lightship.report.pictures.canvas import Picture, drawing
from lightship.report.pictures.charts import breakdown, section_areas, weight_curve
from lightship.report.pictures.side_view import side_view


def draw_pictures(estimate: Estimate) -> dict[str, Picture]:
    """By the name that each one's files take."""
    results = estimate.results
    with drawing():
        pictures = {
            "side-view": side_view(results),
            "section-areas": section_areas(results, " ".join(estimate.remarks.get("areas", ()))),
            "weight-curve": weight_curve(results),
            "bending": bending(results),
            "breakdown": breakdown(results),
        }
    return {name: picture for name, picture in pictures.items() if picture}
