"""What a few real ships say of the lightship's centres. `tools/fit_centres.py` prints these figures.

`docs/validation.md` says where the ships come from, and how little they cover.
"""

from __future__ import annotations

COUNT = 10
TYPES = (
    "tanker",
    "chemical_tanker",
    "gas_carrier",
    "bulk_carrier",
    "container",
    "general_cargo",
    "reefer",
    "coaster",
    "offshore",
)
DEPTHS = (5.0, 25.0)  # m

VCG_PER_DEPTH, VCG_CONSTANT, VCG_SCATTER = 0.45, 3.5, 1.3  # KG = 0.45·D + 3.5 m, give or take 1.3 m
LCG_SHARE = 0.457  # of Lpp

# Of the templates: what is added to the steel's VCG, and how far the items' centres were then from the ships'.
VCG_CALIBRATION = 0.65  # m
TEMPLATE_VCG_ERROR = 1.42  # m
TEMPLATE_LCG_ERROR = 0.034  # of Lpp
