"""The element stiffness matrices in plain NumPy, to hold the compiled kernel against."""

import numpy as np

from soilspring.fem.elements import Elements
from soilspring.meshes.grid import Complexes, Floats


def stiffness_matrices(elements: Elements, elasticity: Floats) -> list[Complexes]:
    """What ``element_matrix`` gives for each stiffness, from the same line integrals."""
    differentiates = np.array([0, 0, 1])
    strips, matrices = elements.strips, []
    for (across, down), ring, height, moduli in zip(
        elements.orders + 1, elements.ring, strips.height, strips.moduli, strict=True
    ):
        jacobian = height ** (1.0 - np.add.outer(differentiates, differentiates))
        depth = strips.tables[down - 1, :2][:, differentiates][:, :, differentiates, :down, :down]
        depth = depth * np.multiply.outer(moduli[:2], jacobian)[..., None, None]
        integrals = elements.radial[ring, :, :, :across, :, :across]
        radial = np.einsum("pcadb,paibk->pabcidk", elasticity, integrals)
        matrices.append(np.tensordot(depth, radial, ((0, 1, 2), (0, 1, 2))))
    return matrices
