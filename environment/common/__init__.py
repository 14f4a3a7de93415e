"""Array types, constants, numba's settings and progress, which every package uses."""
