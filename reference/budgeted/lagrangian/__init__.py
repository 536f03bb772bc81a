"""NonProfitableSolver (Lemma 13): the multiplier, patching and the gasoline lemma."""
