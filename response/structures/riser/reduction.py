"""A few shapes that stand for the whole beam, in one band of wave frequencies.

They are the natural modes that the band can excite, the static shapes that those modes miss under wave-like loads
(Dickens et al., 1997), and the two shapes that follow the vessel.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from environment.common.arrays import Array, Mask
from response.quadrature import gauss_points
from response.structures.riser.beam import Beam
from response.structures.riser.mesh import HIGHEST_CREST, graded_points
from response.waves.kinematics import Band
from response.waves.sea import Sea

MOMENT_TOLERANCE = 0.002


@dataclass(frozen=True, kw_only=True)
class Reduction:
    """Columns, unless named otherwise, are the shapes and then the vessel's displacement and tilt."""

    omega: Array  # of each shape
    damping: Array  # per unit modal mass
    dynamic: int  # how many shapes have inertia; the rest follow the load at once
    strip_bottom: Array
    strip_length: Array
    strip_shapes: Array  # mean displacement of each strip
    forcing: Array  # a row a shape; columns are the strips' loads, the vessel's velocities, its accelerations
    stations: Array  # the heights of the moments in `read_out`
    read_out: Array
    columns: Array  # the beam's coordinates

    @property
    def strip_middle(self) -> Array:
        return self.strip_bottom + self.strip_length / 2


def reduce(beam: Beam, sea: Sea, band: Band) -> Reduction:
    riser = beam.riser
    fastest = max(4 * np.pi, 2.5 * band.highest)
    stations = graded_points(riser, surface_spacing=1 / 2**band.octave, omega=fastest, for_loads=True)
    bottom, length = stations[:-1], np.diff(stations)
    z, weight = gauss_points(stations)
    weighted = weight[:, None] * beam.shapes(z).toarray()
    mean_shapes = weighted.reshape(len(bottom), 4, -1).sum(axis=1) / length[:, None]
    middle = bottom + length / 2
    wet = (riser.along("diameter", middle) > 0) & (middle < (HIGHEST_CREST if riser.wheeler else 0.0))
    wet &= middle > -sea.depth
    bottom, length, middle, mean_shapes = bottom[wet], length[wet], middle[wet], mean_shapes[wet]
    read_out = beam.read_out(stations)

    frequencies, modes = beam.modes
    dynamic = max(3, int(np.searchsorted(frequencies, fastest)))
    modes = modes[:, :dynamic]
    typical = _typical_loads(beam, sea, middle) * length[:, None]
    loads = np.hstack([mean_shapes.T @ typical, beam.mass @ beam.vessel_shapes, *_nonlinear_loads(beam, modes)])
    extra_omega, extra = _missing_shapes(beam, modes, loads, read_out[2:], stations)
    shapes = np.hstack([modes, extra])

    columns = np.hstack([shapes, beam.vessel_shapes])
    driving = np.hstack([mean_shapes.T, -beam.damping @ beam.vessel_shapes, -beam.mass @ beam.vessel_shapes])
    return Reduction(
        omega=np.concatenate([frequencies[:dynamic], extra_omega]),
        damping=np.einsum("ij,ij->j", shapes, beam.damping @ shapes),
        dynamic=dynamic,
        strip_bottom=bottom,
        strip_length=length,
        strip_shapes=mean_shapes @ columns,
        forcing=shapes.T @ driving,
        stations=stations,
        read_out=read_out @ columns,
        columns=columns,
    )


def _typical_loads(beam: Beam, sea: Sea, z: Array) -> Array:
    """Columns of load per length: the current's, and those that die out below surfaces at several heights."""
    drag, inertia = beam.riser.along("drag", z), beam.riser.along("inertia", z)
    current = np.array([part.at(z) * (z < 0) for part in sea.current.resolved(sea.waves.direction_deg)])
    surfaces = np.array([-10, -5, -2, 0, 2, 4, 7, 10, 15, 20, 30]) if beam.riser.wheeler else np.zeros(1)
    below = surfaces - z[:, None]
    decays = [(below > 0) * np.exp(-np.abs(below) / depth) for depth in (1e4, 80, 25, 8, 3)]
    waves = [coefficient[:, None] * decay for coefficient in (drag, inertia) for decay in decays]
    return np.column_stack([*(drag * np.linalg.norm(current, axis=0) * current), *waves])


def _nonlinear_loads(beam: Beam, modes: Array) -> Iterator[Array]:
    """Columns of generalised force from a joint's curve, and from a change of tension on a bent riser."""
    yield beam.joint_angles()[[curve is not None for curve in beam.riser.curves]].T
    if beam.riser.has_varying_tension:
        yield beam.per_tension @ np.hstack([beam.vessel_shapes[:, :1], modes[:, :3]])


def _missing_shapes(beam: Beam, modes: Array, loads: Array, moments: Array, z: Array) -> tuple[Array, Array]:
    """Frequencies and shapes, orthogonal to the modes, that bring every load's static moment within tolerance."""
    static = beam.deflection(loads)
    peak = np.abs(moments @ static).max(axis=0)
    static = static[:, peak > 0] / peak[peak > 0]
    residual = static - modes @ (modes.T @ beam.mass @ static)
    # The stiffness norm makes the best few directions also what a Ritz solution would find.
    energy, directions = linalg.eigh(residual.T @ beam.stiffness @ residual)
    kept = energy > 1e-12 * energy[-1]
    basis = (residual @ directions[:, kept] / np.sqrt(energy[kept]))[:, ::-1]
    amounts = basis.T @ beam.stiffness @ residual
    missed, shown = moments @ residual, moments @ basis
    count = 1
    allowed = MOMENT_TOLERANCE * _own_peaks(np.abs(moments @ static), z < beam.riser.bottom_z)
    while count < basis.shape[1] and np.any(np.abs(missed - shown[:, :count] @ amounts[:count]) > allowed):
        count += 1
    basis = basis[:, :count]
    inverse, mix = linalg.eigh(basis.T @ beam.mass @ basis, basis.T @ beam.stiffness @ basis)
    return inverse**-0.5, basis @ mix * inverse**-0.5


def _own_peaks(moments: Array, in_stack: Mask) -> Array:
    """The stack and the riser are each held to their own largest moment, down to a tenth of the other's."""
    stack, riser = (moments[part].max(axis=0, initial=0.1) for part in (in_stack, ~in_stack))
    return np.where(in_stack[:, None], stack, riser)
