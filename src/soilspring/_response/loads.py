"""A machine's loads."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Complex
from typing import Any

import numpy as np
from numpy.typing import NDArray

from soilspring._model.checks import checked, checked_array, checked_choice
from soilspring._model.errors import InputError
from soilspring._response.motions import AXES


@dataclass(frozen=True, kw_only=True)
class MachineLoad:
    """A harmonic load on the foundation, or on a structure. A complex amplitude has a phase.

    Parameters
    ----------
    force, moment : (x, y, z)
        Amplitudes in N and N m, the same at every speed.
    unbalance : number or (x, y, z)
        A mass times its eccentricity, in kg m. Its force grows as the square of the load's own
        frequency. With ``shaft`` it is one number; without, it is three amplitudes, as from
        counter-rotating masses.
    shaft : "x", "y" or "z", optional
        The axis about which the unbalance turns, right-handed.
    point : (x, y, z)
        Where the load acts on the foundation, in m from the reference point, with z up.
    harmonic : float
        The load's frequency over the running speed: any positive number. A piston's secondary
        force m·r·(r/l)·Ω² is an unbalance of m·r·(r/l)/4 at the harmonic 2.
    phase : float
        In degrees of the load's own cycle, by which it leads.
    structure : int, optional
        The load acts on top of the structure of this number, from 1, in place of ``point``. Its
        horizontal force bends the structure; the rest passes straight down.
    """

    force: Sequence[complex] = (0, 0, 0)
    moment: Sequence[complex] = (0, 0, 0)
    unbalance: complex | Sequence[complex] = (0, 0, 0)
    shaft: str | None = None
    point: Sequence[float] = (0, 0, 0)
    harmonic: float = 1
    phase: float = 0
    structure: int | None = None

    def __post_init__(self) -> None:
        if self.shaft is None:
            unbalance = _amplitudes("unbalance without a shaft", self.unbalance, (3,))
        else:
            checked_choice("shaft", self.shaft, AXES)
            unbalance = _amplitudes("unbalance on a shaft", self.unbalance, ())
        vars(self).update(
            force=_amplitudes("force", self.force, (3,)),
            moment=_amplitudes("moment", self.moment, (3,)),
            unbalance=unbalance,
            point=checked_point(self.point),
            harmonic=checked("harmonic", self.harmonic, above=0, at_most=1000),
            phase=checked("phase", self.phase),
        )
        if self.structure is not None:
            number = checked("the load's structure", self.structure, at_least=1, hint="its number")
            if not number.is_integer():
                raise InputError(f"the load's structure is {number:g}, but must be a whole number")
            if any(self.point):
                raise InputError("a load on a structure acts at its top, so it takes no point")
            vars(self).update(structure=int(number))
        if not np.hstack([self.force, self.moment, self.unbalance]).any():
            raise InputError(
                "a machine's load needs a force, a moment or an unbalance that is not 0"
            )


def load_vector(load: MachineLoad, frequency: NDArray[np.float64]) -> NDArray[Any]:
    """The force and the moment where the load acts, at its own ``frequency``."""
    unbalance = np.asarray(load.unbalance)
    if load.shaft is not None:
        unbalance = unbalance * np.roll([0, 1, -1j], AXES.index(load.shaft))
    growing = np.outer((2 * math.pi * frequency) ** 2, np.append(unbalance, [0, 0, 0]))
    turn = np.exp(1j * math.radians(load.phase))
    return np.asarray((growing + np.append(load.force, load.moment)) * turn)


def checked_loads(
    load: MachineLoad | Sequence[MachineLoad], structures: int
) -> Sequence[MachineLoad]:
    """A list of loads on a foundation that carries so many ``structures``."""
    loads = load if isinstance(load, Sequence) else [load]
    if not loads or not all(isinstance(one, MachineLoad) for one in loads):
        raise InputError(f"load is {load!r:.60}, but must be a MachineLoad or a list of them")
    for number, one in enumerate(loads, 1):
        if (one.structure or 0) > structures:
            raise InputError(
                f"load {number} acts on structure {one.structure}, but the foundation carries "
                f"{structures or 'none'}"
            )
    return loads


def stored_loads(text: str) -> list[MachineLoad]:
    """The loads in a result's attribute, where a complex amplitude is text."""

    def numbers(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(numbers, value))
        return complex(value) if isinstance(value, str) and value not in AXES else value

    return [MachineLoad(**{k: numbers(v) for k, v in one.items()}) for one in json.loads(text)]


def _amplitudes(name: str, value: Any, shape: tuple[int, ...]) -> Any:
    """One real or complex number, or a tuple of three."""
    parts = np.asarray(value, object)
    numbers = all(isinstance(part, Complex) for part in parts.flat)
    if parts.shape != shape or not numbers or not np.isfinite(parts.astype(complex)).all():
        wanted = "three finite numbers: along x, y and z" if shape else "one finite number"
        raise InputError(f"{name} is {value!r:.60}, but must be {wanted}")
    array = np.asarray(value) * 1.0
    return tuple(array.tolist()) if shape else array.item()


def checked_point(point: Any) -> tuple[float, ...]:
    return tuple(_amplitudes("point", checked_array("point", point).tolist(), (3,)))
