"""A floating wind turbine: a rigid tower on one tension leg, in the plane of the waves."""
