"""Random catenaries, from nearly slack to taut, beside MoorPy's. It needs `pip install moorpy`."""

import numpy as np
from moorpy.Catenary import catenary

from response.loads.mooring.catenary import Catenary, Segment

rng, gaps = np.random.default_rng(1), []
for _ in range(500):
    length, weight, stiffness = 10 ** rng.uniform([2, 2, 8], [3.3, 3.5, 9.5])
    rise = rng.uniform(0.05, 0.8) * length
    span = rng.uniform(1.01 * (length - rise), 1.01 * np.sqrt(length**2 - rise**2))
    ours = Catenary((Segment(length=length, weight=weight, axial_stiffness=stiffness),)).forces(span, rise)
    theirs = np.abs(catenary(span, rise, length, stiffness, weight, Tol=1e-9)[2:4])
    gaps.append(np.abs(ours - theirs).max() / np.hypot(*theirs))
print(f"Largest gap in H or V over {len(gaps)} lines, as a share of the tension: {max(gaps):.1e}")
