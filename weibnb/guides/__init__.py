"""The figures, tables and sentences of the notebooks that are not papers, a folder for each.

The methods and the simulated trials stay in the notebooks. Readers' copies of those call these functions.
"""
