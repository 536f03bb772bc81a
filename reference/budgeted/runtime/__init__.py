"""Stopping, worker processes and atomic files: what a run needs from the system.

Nothing here knows of instances. It may import `errors` alone.
"""
