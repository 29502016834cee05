"""What the `all_methods` notebook shows."""
