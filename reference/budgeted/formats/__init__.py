"""Reading and writing instances. `reading` detects the format and hands over to a subfolder.

It may import `model` and what that stands on, and no method.
"""
