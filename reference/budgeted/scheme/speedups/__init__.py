"""What the default mode adds to the paper. Each names the plain code that it must agree with.

`--literal` imports nothing from here.
"""
