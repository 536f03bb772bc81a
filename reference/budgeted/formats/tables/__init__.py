"""Tables of text cells, from CSV files and workbooks, and the way from a table to an instance.

It may import the model and the shared modules of `formats`, but no other subfolder.
"""
