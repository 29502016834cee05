"""The exhibits of the notebook lim_kim."""
