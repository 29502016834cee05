"""Lim and Kim (2017): which estimator of B10, for which sample size."""
