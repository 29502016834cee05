"""What the `start_here` notebook shows."""
