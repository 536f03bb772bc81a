"""What every method works on and hands back: instance, problem, result, exact numbers.

No algorithm and no file format belongs here. It may import `constraints` and `runtime`.
"""
