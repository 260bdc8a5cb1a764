"""Any axisymmetric foundation, block by block."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field

from soilspring._model.checks import checked
from soilspring._model.errors import InputError
from soilspring._model.foundation.arguments import about
from soilspring._model.foundation.base import Foundation
from soilspring._model.foundation.blocks import Block, Part

MAX_BLOCKS = 50


@dataclass(frozen=True)
class Section(Foundation):
    """Any axisymmetric foundation, as blocks of its section through the axis.

    Everything is welded. The rigid blocks move as one massless body, and take the load.

    Parameters
    ----------
    blocks : list of Block
        At most 50. Later blocks replace earlier ones, and the rest is the site's soil. One in
        the rock or above the ground, or that touches nothing, is refused by its number.
    reference_depth : float
        The depth, in m, of the point on the axis that the impedances refer to.
    """

    _title = "section of blocks"

    blocks: Sequence[Block]
    _: KW_ONLY
    reference_depth: float = field(default=0, metadata=about("m"))

    def __post_init__(self) -> None:
        if not isinstance(self.blocks, Iterable):
            raise InputError("a section takes a list of blocks: Section([Block(...), ...])")
        blocks = tuple(self.blocks)
        for number, block in enumerate(blocks, 1):
            if not isinstance(block, Block):
                raise InputError(f"block {number} is {block!r:.60}, but must be a Block")
        if len(blocks) > MAX_BLOCKS:
            raise InputError(
                f"the section has {len(blocks):,} blocks, but may have at most {MAX_BLOCKS}; "
                f"block {MAX_BLOCKS + 1} is the first too many"
            )
        if not any(block.material == "rigid" for block in blocks):
            raise InputError(
                "no block of the section is rigid, so nothing takes the load; "
                "add a rigid block, which may have no thickness, where the structure stands"
            )
        depth = checked("reference_depth", self.reference_depth)
        vars(self).update(blocks=blocks, reference_depth=depth)

    @property
    def radius(self) -> float:  # type: ignore[override]
        """The outermost block's radius."""
        return max(block.radii[1] for block in self.blocks)

    def _parts(self) -> list[Part]:
        return [
            Part(f"block {number}", block.radii, block.depths, block.material)
            for number, block in enumerate(self.blocks, 1)
        ]

    @property
    def _reference_depth(self) -> float:
        return self.reference_depth
