"""From what students handed in to their marks and feedback."""
