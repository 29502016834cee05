"""The exhibits of the notebook jubran."""
