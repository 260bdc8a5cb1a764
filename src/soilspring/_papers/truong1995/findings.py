"""What one run of the 1995 study found, in sentences."""

import xarray as xr

from soilspring._reports.findings import Finding, listed

_AGREEMENT = 1e-10
_LYSMER = 0.85
"""His vertical dashpot over the spring times R/Vs, as the paper quotes it."""


def findings(study: xr.DataTree) -> list[Finding]:
    """The findings, the most important first."""
    footing = study["footing"].to_dataset()
    return [
        _relabelling(footing),
        _against_the_solver(footing),
        _constant_load(footing),
        _conversion(study["conversion"].to_dataset()),
        _pressure(footing),
    ]


def _relabelling(footing: xr.Dataset) -> Finding:
    difference = abs(footing.amplitude / footing.ordinary_amplitude - 1).values.max()
    same = bool(difference <= _AGREEMENT)
    return Finding(
        f"The new pair {'gives' if same else 'does NOT give'} the ordinary amplitude.",
        f"Eq. 53 differs from a mass, spring and dashpot by up to {difference:.0e}. The new "
        "stiffness is ω times the dashpot, and the new damping is the spring over ω.",
        alarming=not same,
    )


def _against_the_solver(footing: xr.Dataset) -> Finding:
    error = footing.amplitude / footing.solver_amplitude - 1
    lowest = error.isel(error.argmin(...))
    spans = (f"{each.min():+z.0%} to {each.max():+z.0%} ({each.model.item()})" for each in error)
    return Finding(
        f"The paper's amplitudes are up to {-lowest:.0%} below the solver's.",
        f"That is for {lowest.model.item()}, at a0 = {lowest.a0:g}, and is on the unsafe side. The "
        f"errors are {listed(spans)}.",
    )


def _constant_load(footing: xr.Dataset) -> Finding:
    ratio = footing.new_offset / footing.offset
    least, most = ratio.isel(ratio.argmin(...)), ratio.isel(ratio.argmax(...))
    return Finding(
        f"Eq. 52 gives a constant load {least:.2f} to {most:.0f} times its static deflection.",
        f"Those are at a0 = {least.a0:g} ({least.model.item()}) and {most.a0:g} "
        f"({most.model.item()}). The equation divides the "
        "load by the new stiffness, which vanishes with the frequency. In linear soil that "
        "deflection cannot depend on the frequency of another load.",
    )


def _conversion(table: xr.Dataset) -> Finding:
    negative = table.new_damping < 0
    onsets = negative.idxmax("a0").where(negative.any("a0"), drop=True)
    return Finding(
        "With the mass taken in, the new damping is negative above resonance.",
        "Eqs. 27 to 31, on the solver's impedances, make it so from a0 = "
        f"{listed(f'{each:g} in {each.term.item()}' for each in onsets)}. Eq. 52 then has a "
        "solution that grows without bound, so it must not be integrated in time.",
    )


def _pressure(footing: xr.Dataset) -> Finding:
    dashpot = footing.dashpot.isel(a0=0)
    sway = dashpot.sel(model="sway, rigid") / dashpot.sel(model="sway, uniform")
    vertical = (dashpot / footing.spring.isel(a0=0)).sel(model="vertical, rigid")
    return Finding(
        f"The rigid-base dashpot in sway (Eq. 14) is {sway:.3f} times that of Eqs. 11 to 13.",
        f"The vertical one (Eq. 47) is {vertical:.2f} times the spring times R/Vs. That is "
        f"{vertical / _LYSMER - 1:.0%} above Lysmer's {_LYSMER}. The paper finds the two close, by "
        f"quoting 0.88, which matches the inverse of its own ratio, {1 / vertical:.2f}.",
    )
