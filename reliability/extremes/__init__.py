"""The extreme of a response in one sea state, from the maxima of runs or from their time series."""
