"""What users ask beyond the paper's problem, such as quotas, perfect matchings and copies.

A `Request` speaks of a table's rows. `posing` reduces it to matroids, limits and demands, and
`conflicts` says in the user's words why one has no solution. It may import `model` and below.
"""
