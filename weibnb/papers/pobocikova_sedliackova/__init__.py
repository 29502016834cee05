"""The exhibits of the notebook pobocikova_sedliackova."""
