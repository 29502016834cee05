"""What a running lesson talks to: its `Report`, and the watch on cells whose inputs are stale."""
