"""The formats of published benchmarks and data sets, each read into a table.

It may import `formats.tables` and what that may import.
"""
