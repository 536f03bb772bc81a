"""The paper's algorithms: profit classes, exchange sets, RepSet and the EPTAS.

It may import `lagrangian` and the layers below that, but never `milp` or `search`, which judge it.
"""
