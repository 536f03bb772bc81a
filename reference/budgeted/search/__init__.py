"""Branch and bound in which only exact arithmetic accepts a solution or discards a node."""
