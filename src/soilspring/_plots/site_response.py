"""A site response: the strain-compatible profile, over the record and the surface's motion."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import FormatStrFormatter

from soilspring._plots.style import COLOURS, GREY, add_axes, add_title, plain_text
from soilspring._response.spectra import response_spectrum
from soilspring._words import control_place


def site_response_figure(
    profile: xr.Dataset, record: xr.DataArray | None = None, surface: xr.DataArray | None = None
) -> Figure:
    """The profile, and below it those of the two records that are given, with their spectra."""
    place = control_place(profile.attrs["control"])
    named = {f"Record, {place}": record, "Ground surface": surface}
    records = {name: each for name, each in named.items() if each is not None}
    rows = 2 if records else 1
    figure = Figure(figsize=(12, 0.5 + 4 * rows), layout="constrained")
    parts = figure.subfigures(rows, 1, squeeze=False)[:, 0]
    draw_strained_profiles(parts[0], {"": profile})
    if records:
        _draw_records(parts[1], records)
    doubted = "; NOT RELIABLE, see its warnings" * bool(profile.attrs["warnings"])
    subject = f"Equivalent-linear response to a record {place}{doubted}"
    add_title(figure, profile.attrs.get("title", ""), subject)
    return figure


def draw_strained_profiles(figure: FigureBase, profiles: Mapping[str, xr.Dataset]) -> None:
    """Vs, G/Gmax, damping, strain and acceleration against depth, in a colour for each case."""
    panels = add_axes(figure, 1, 5, sharey=True)[0]
    velocity, ratio, damping, strain, acceleration = panels
    for (case, profile), colour in zip(profiles.items(), COLOURS, strict=False):
        top, bottom = profile.top.values, (profile.top + profile.thickness).values
        edges = np.append(top, bottom[-1] if np.isfinite(bottom[-1]) else 1.1 * top[-1] or 1)
        depths, name = np.repeat(edges, 2)[1:-1], plain_text(case) or "Compatible"
        velocity.plot(np.repeat(profile.small_strain_vs.values, 2), depths, ":", color=colour, lw=1)
        for axes, values in (
            (velocity, profile.vs),
            (ratio, profile.modulus_ratio),
            (damping, 100 * profile.damping),
            (strain, 100 * profile.peak_strain),
        ):
            axes.plot(np.repeat(values.values, 2), depths, color=colour, label=name)
        acceleration.plot(profile.peak_acceleration, top, color=colour, marker="o", ms=2)
    names = "Vs (m/s)", "G/Gmax", "Damping (%)", "Peak strain (%)", "Peak acceleration (m/s²)"
    for axes, name in zip(panels, names, strict=True):
        axes.set(xlabel=name, xlim=(0, 1.08 * max(axes.dataLim.x1, 1e-12)))
    velocity.set(ylabel="Depth (m)", ylim=(velocity.dataLim.y1, 0))
    velocity.plot([], [], ":", color=GREY, lw=1, label="Small strain")
    velocity.legend(frameon=False, fontsize=9, loc="lower left")


def _draw_records(figure: FigureBase, records: dict[str, xr.DataArray]) -> None:
    left, right = figure.subfigures(1, 2, width_ratios=(3, 2), squeeze=False)[0]
    histories = add_axes(left, len(records), 1, sharex=True, sharey=True)
    spectra, colours = add_axes(right, 1, 1)[0, 0], (GREY, COLOURS[0])[-len(records) :]
    for axes, (name, record), colour in zip(histories.flat, records.items(), colours, strict=True):
        axes.plot(record.time, record, color=colour, linewidth=0.7)
        axes.set_title(f"{name}: peak {float(abs(record).max()):.3g} m/s²", loc="left", fontsize=10)
        axes.set_ylabel("m/s²")
        axes.margins(x=0)
        spectrum = response_spectrum(record)
        spectra.plot(spectrum.period, spectrum.pseudo_acceleration, color=colour, label=name)
    axes.set_xlabel("Time (s)")
    spectra.set(xscale="log", xlabel="Period (s)", ylabel="Pseudo-acceleration (m/s²)")
    spectra.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    spectra.set_ylim(bottom=0)
    spectra.set_title("Spectra at 5% damping", fontsize=10)
    spectra.legend(frameon=False, fontsize=9)
