"""Which branches of the five methods a default `budgeted-verify paper` takes.

    python -m tests.reach [--jobs N]

It fails if a branch is missed that `unreached.toml` does not list with its reason.
"""
