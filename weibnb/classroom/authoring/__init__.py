"""From a teacher's assignment to the handout and each student's key."""
