"""Exact formulations, solved by HiGHS through PuLP."""
