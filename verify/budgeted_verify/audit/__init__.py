"""Auditing other people's solvers: calling them, judging their answers, and corpora.

`suites` says which cases run, `trials` runs one, `judging` gives its verdict, and `engine` runs
them all. `grouping`, `investigation` and `failures` sort, shrink, confirm and save what failed, and
`findings` holds the result. It may import the generators, the optima, `shrinking` and `campaign`.
It renders nothing, and never imports `reports`.
"""
