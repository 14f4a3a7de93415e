"""Waves and their kinematics: linear, second-order and Stokes."""
