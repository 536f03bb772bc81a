"""Running statements: on one case, on many, or on a user's own instance and sets.

It may import `statements`, `harness` and `campaign`. It renders nothing.
"""
