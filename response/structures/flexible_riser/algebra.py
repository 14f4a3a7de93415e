"""Jitted vectors (x, z) and matrices (xx, xz, zx, zz) in the plane, sixteen runs at a time."""

from environment.common.jit import part
from response.time_domain.lanes import Lanes, load, store
from response.waves.kinematics import Single

Vector = tuple[Lanes, Lanes]
Matrix = tuple[Lanes, Lanes, Lanes, Lanes]


@part
def vector_at(rows: Single, at: int) -> Vector:
    return load(rows, 2 * at), load(rows, 2 * at + 1)


@part
def put_vector(rows: Single, at: int, a: Vector) -> None:
    store(rows, 2 * at, a[0])
    store(rows, 2 * at + 1, a[1])


@part
def along(a: Vector, share: Lanes, b: Vector) -> Vector:
    """a + share b."""
    return a[0] + share * b[0], a[1] + share * b[1]


@part
def dot(a: Vector, b: Vector) -> Lanes:
    return a[0] * b[0] + a[1] * b[1]


@part
def with_outer(m: Matrix, size: Lanes, a: Vector, b: Vector) -> Matrix:
    """m + size a bᵀ."""
    x, z = size * a[0], size * a[1]
    return m[0] + x * b[0], m[1] + x * b[1], m[2] + z * b[0], m[3] + z * b[1]


@part
def less_product(m: Matrix, a: Matrix, b: Matrix) -> Matrix:
    """m − aᵀ b."""
    return (
        m[0] - a[0] * b[0] - a[2] * b[2],
        m[1] - a[0] * b[1] - a[2] * b[3],
        m[2] - a[1] * b[0] - a[3] * b[2],
        m[3] - a[1] * b[1] - a[3] * b[3],
    )


@part
def solved(m: Matrix, a: Vector) -> Vector:
    """m⁻¹ a, for a symmetric m."""
    share = 1.0 / (m[0] * m[3] - m[1] * m[1])
    return (m[3] * a[0] - m[1] * a[1]) * share, (m[0] * a[1] - m[1] * a[0]) * share
