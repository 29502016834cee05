"""Qin, Wu and Xie (2021): the location from the smallest life."""
