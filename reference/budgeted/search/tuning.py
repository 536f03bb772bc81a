"""The constants that steer the search. None can make it wrong; each can make it slow.

A *step* is about the time of one state of a sweep, some 50 ns.
"""

from fractions import Fraction

ROOT_CUT_ROUNDS, NODE_CUT_ROUNDS = 300, 2
"""A root's cuts serve its whole region, so it cuts until that stalls. A node's seldom pay."""
CUT_PATIENCE, CUT_PERIOD = 30, 10
"""After so many nodes with no cut, only one node in so many looks for one."""
MOST_ENTRIES = 1_000_000
"""A core with this many entries in its rows takes only needed cuts: they stay for good."""

SMALL_CORE = 30
"""A core of this size is not worth narrowing."""
NARROWING, RESTARTING = 0.7, 0.6
"""The share left free that pays for a new LP, and for throwing a region's branches away too."""
FEWEST_FIXED, FIXED_PART = 8, 3
"""Below a root, fixing adds a step to the proof: it must fix so many, and a third of the free."""

NEAR_THE_BEST = Fraction(9, 10)
"""A plunge keeps the LP warm, and goes on while its gap is this share of the widest."""
PLUNGE_PERIOD, PLUNGE_LENGTH = 500, 50
"""A tenth of the time it goes on regardless, since solutions lie at the bottom."""

EARLY_NODES = 25
"""Local search is dear. After so many nodes it runs at only one root in as many."""
FIRST_PROPOSAL, PROPOSAL_GAP, PROPOSAL_SPREAD = 30, 20, 6
"""Below a root it runs at gaps that grow by a sixth, so that its share of a long run vanishes."""

STEPS_PER_NODE, STEPS_PER_COLUMN, STEPS_PER_ENTRY = 12_000, 10, 4
"""Measured: what a node takes, and each column of its core and entry of its rows."""
STEPS_PER_CUT_COLUMN = 150
"""Measured: finding cuts at a node, and solving again with them."""
NODES_PER_ROOT, NODES_PER_EXACT = 5, 20
"""Measured: a region's root, and a node that is finished in exact arithmetic."""

SWEEP_SHARE, SHARE_BESIDE_SPLITS = Fraction(3), Fraction(4, 5)
"""Steps of sweeps for each of branching. Where splits mostly win, sweeps cannot double the time."""
HEAD_START, HEAD_START_PER_COLUMN = 10_000_000, 8000
"""Elsewhere sweeps go first: for half a second, and about as long as ten roots would take."""
FEW_CHOSEN = 50
"""In a smaller solution, the fraction of an element that a split removes is most of the gap."""
NODES_OF_A_SPLIT = 6
"""Both sides, and their narrowing. These mostly reach a gap of 1%, with no sweep or pairing."""
SMALL_INSTANCE, NODES_BEFORE_SWEEPS = 60, 60
"""Most instances this small close in as many nodes, and so keep a version 1 proof."""

BYTES_BEFORE_SHELVING = 40_000_000
"""So much of the tree is built between two walks over it, so that they take little time."""
