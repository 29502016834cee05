"""The exhibits of the notebook qin_wu_xie."""
