"""What the default mode adds to the paper. Each names the plain code that it must agree with.

It may import the paper's modules of `scheme`. `--literal` imports nothing from here.
"""
