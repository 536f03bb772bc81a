"""NonProfitableSolver (Lemma 13): the multiplier, patching and the gasoline lemma.

It may import `relaxation` and the layers below that.
"""
