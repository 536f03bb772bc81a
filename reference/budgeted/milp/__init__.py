"""MILP formulations, solved by HiGHS through PuLP or exported as LP and MPS files.

It may import `relaxation` and the layers below that.
"""
