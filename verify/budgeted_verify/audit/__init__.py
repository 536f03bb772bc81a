"""Running, judging and shrinking against other people's solvers."""
