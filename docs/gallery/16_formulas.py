"""
Formulas beside the solver
==========================

The static rocking stiffness of a cylinder in a stratum four radii deep. The 1979 formula drifts
from the solver as the embedment grows.
"""

import matplotlib.pyplot as plt
import numpy as np

import soilspring as ss

embedment = np.linspace(0, 1.5, 7)
cells = {"depth_ratio": 4, "embedment_ratio": embedment, "poisson": 1 / 3}
solved = ss.table(**cells, workers=1).rocking.real.squeeze()
plt.plot(embedment, solved, "ko", label="solver")
for name in ("kausel-1979", "soilspring"):
    plt.plot(embedment, ss.formulas.static(name, **cells)["rocking"], label=name)
plt.xlabel("Embedment / radius")
plt.ylabel("Rocking stiffness / GR³")
plt.legend()
plt.show()
