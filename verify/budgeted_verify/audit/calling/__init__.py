"""Calling a solver as it is: what it reads, how it runs, and what it gives back.

Nothing here knows an optimum or gives a verdict on a selection. It may import `campaign.processes`
and the documents, and nothing else of `audit`.
"""
