"""The checked sample that every estimator takes."""
