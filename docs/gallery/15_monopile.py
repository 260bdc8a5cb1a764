"""
A monopile for OpenFAST
=======================

An open steel tube in sand. Its springs at the tower's first frequency go to SubDyn's SSI file.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib.pyplot as plt
import numpy as np

import soilspring as ss

sand = ss.GradedLayer(50, vs=(120, 380), exponent=0.5, poisson=0.3, density=2000, damping=0.02)
steel = {"youngs_modulus": 210e9, "poisson": 0.3, "density": 7850}
tube = ss.Pile(radius=4, length=30, wall_thickness=0.08, **steel)
k = ss.impedance(ss.Site([sand]), tube, np.arange(0, 3.01, 0.125), tolerance=0.01)
with TemporaryDirectory() as folder:
    ss.export(k, Path(folder, "ssi.dat"), frequency=0.25)
    print(Path(folder, "ssi.dat").read_text("utf-8"))
ss.plot(k)
plt.show()
