"""Graph files, each read into a table of edges.

It may import `formats.tables` and what that may import.
"""
