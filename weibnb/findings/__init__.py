"""Judging a paper: its claims and printed numbers, the readings that they are tried under, and the scorecard."""
