"""The exhibits of the notebook ogbonna_obiora_ilouno."""
