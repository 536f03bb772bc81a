"""Instances as data: instance files, other JSON, and Python objects.

It may import `formats.graphs`, `formats.tables` and what those may import.
"""
