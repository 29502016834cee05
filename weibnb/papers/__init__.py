"""Each paper's figures, tables and checks: functions from a notebook's results to one exhibit each."""
