"""The whole study of Kausel and Ushijima (1979), as a tree of tables."""

import xarray as xr

from soilspring._model.conventions import stamp
from soilspring._papers.kausel1979 import dynamic, rock, static
from soilspring._papers.kausel1979.cases import POISSON, Tick
from soilspring._papers.kausel1979.derivation import derivation_tables
from soilspring._papers.kausel1979.printed import agreement_table

SOURCE = (
    "E. Kausel and R. Ushijima (1979), Vertical and torsional stiffnesses of cylindrical "
    "footings, MIT Department of Civil Engineering, Research Report R79-6"
)
SOLVES = static.SOLVES + rock.SOLVES + dynamic.SOLVES

TABLES = (
    "agreement",
    "meshes",
    "static",
    "depth_factor",
    "elastic_rock",
    "embedment_factor",
    "interaction_factor",
    "coupling_arm",
    "coefficients",
    "formulas",
    "formula_errors",
    "dynamic",
    "damping",
    "alpha",
    "halfspace",
    "dynamic_errors",
)
"""The tree's children. They are known beforehand, so that their files can be checked first."""


def dynamic_tables(tick: Tick, workers: int) -> dict[str, xr.Dataset]:
    """Solve the dynamic cases. With the static ones, they call ``tick`` SOLVES times."""
    strata = dynamic.dynamic_table(dynamic.solve_dynamic(tick, workers))
    halfspace = dynamic.halfspace_table(dynamic.solve_halfspace(tick, workers))
    return {
        "dynamic": strata,
        "halfspace": halfspace,
        "damping": dynamic.damping_table(strata),
        "alpha": dynamic.alpha_table(strata),
        "dynamic_errors": dynamic.error_table(strata, halfspace),
    }


def static_tables(tick: Tick, workers: int) -> dict[str, xr.Dataset]:
    """Solve the static cases, and derive the formulas from them."""
    stiffness, converged = static.solve_meshes(tick), static.solve_converged(tick, workers)
    tables = {
        "meshes": static.mesh_table(stiffness),
        "static": static.static_table(stiffness, converged),
        "elastic_rock": rock.rock_table(converged, tick, workers),
    }
    return tables | derivation_tables(tables["static"], converged)


def whole_study(tables: dict[str, xr.Dataset]) -> xr.DataTree:
    """Both sets of tables as one tree, with their agreement with the printed ones."""
    tables = tables | {"agreement": agreement_table(tables["meshes"], tables["damping"])}
    root = xr.Dataset(attrs=stamp("study") | {"source": SOURCE, "poisson": POISSON})
    return xr.DataTree.from_dict({"/": root} | {name: tables[name] for name in TABLES})
