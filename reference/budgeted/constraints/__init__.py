"""Matchings and matroids: feasibility, maximum-weight oracles and LP rows."""
