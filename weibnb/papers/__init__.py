"""Each paper's figures, tables and checks."""
