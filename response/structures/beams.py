"""What the meshes of the two risers know of a beam under tension."""

import numpy as np

from environment.common.arrays import Array


def bending_wavelength(*, stiffness: Array, tension: Array, inertia: Array) -> Array:
    """Of a transverse wave: 2π/k, where EI k⁴ + T k² = m ω². `inertia` is m ω²."""
    root = np.sqrt(tension**2 + 4 * stiffness * inertia)
    return 2 * np.pi / np.sqrt(2 * inertia / (tension + root))
