"""The paper's algorithms: profit classes, exchange sets, RepSet and the EPTAS.

`eptas` and what it imports are the paper, as `--literal` runs it, and import nothing from
`speedups`. `ptas` and `fpt` are the schemes that its Sections 1.2 and 6 mention; they and `methods`
may use the speed-ups. `released`, `first_fit` and `shortcuts` only keep older import paths.

It may import `lagrangian` and the layers below that, but never `milp` or `search`, which judge it.
"""
