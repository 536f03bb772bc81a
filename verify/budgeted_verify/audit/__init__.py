"""Auditing other people's solvers: calling them, judging their answers, and corpora.

`suites` says which cases run, `trials` runs one, `judging` gives its verdict, `engine` runs them
all, `failures` confirms, shrinks and saves what failed, and `findings` holds the result. It may
import the generators, the optima and `campaign`. It renders nothing, and never imports `reports`.
"""
