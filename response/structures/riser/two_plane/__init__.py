"""The riser in two planes, with its stack, heave, nonlinear joints and waves, code checks and time series."""
