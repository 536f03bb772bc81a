"""A VIPR file passes only if its model is the instance, and viprchk cannot be misled by it."""

import io
import re

import pytest

import budgeted
from budgeted_verify import checker
from budgeted_verify.vipr.comparison import compare
from tests.audit_support import matching
from tests.vipr_support import needs_viprchk, seeded_document, viprchk_verdict

FOREST = {
    **matching(5, ("ab", 4, 2), ("bc", 4, 1), ("ca", 3, 1)),
    "constraint": {
        "type": "matroids",
        "matroids": [{"type": "graphic", "edges": {e: list(e) for e in ("ab", "bc", "ca")}}],
    },
}
PROOF = """% A comment
VER 1.0
VAR 3 x_ab x_bc x_ca
INT 3 0 1 2
OBJ max 3 0 4 1 4 2 3
CON 8 6
lower_ab G 0 1 0 1
lower_bc G 0 1 1 1
lower_ca G 0 1 2 1
upper_ab L 1 1 0 1
upper_bc L 1 1 1 1
upper_ca L 1 1 2 1
budget L 5 3 0 2 1 1 2 1
matroid1_rank1 L 2 3 0 1 1 1 2 1
RTP range 8 8
SOL 1 best 2 0 1 1 1
DER 1
goal L 8 OBJ { lin 2 7 4 2 -1 } -1
"""
CLAIM = PROOF[PROOF.index("RTP") :]
BY_SOL = "RTP range 7 7\nSOL 1 best 2 0 1 2 1\nDER 1\ngoal L 7 OBJ { sol } -1\n"
BY_HALVES = """RTP range -inf 7
SOL 0
DER 7
low L 1/2 1 0 1 { asm } -1
high G 3/2 1 0 1 { asm } -1
out L 0 1 0 1 { rnd 1 8 1 } -1
without L 7 OBJ { lin 3 10 4 4 4 5 3 } -1
never L -1 0 { lin 2 9 -1 3 1 } -1
goal L 7 OBJ { uns 11 8 12 9 } -1
again L 7 OBJ { lin 1 13 1 } -1
"""


def read(text, document=FOREST):
    return compare(document, io.BytesIO(text.encode()))


@pytest.mark.parametrize("text", [PROOF, PROOF.replace("\n", " \r\n\r\n").replace(" ", "\t ")])
def test_an_honest_file(text):
    assert read(text) == (checker.Proved(["ab", "bc"], 8, 8), ("8", "8"), 1)


def test_the_order_of_the_instance_does_not_matter():
    assert read(PROOF, {**FOREST, "elements": FOREST["elements"][::-1]}).claim.profit == 8


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("x_ca", "x_cd", "variables are not"),
        ("x_ab x_bc", "x_bc x_ab", "lower_ab"),
        ("VAR 3 ", "VAR 4 x_ab ", "variables are not"),
        ("INT 3 0 1 2", "INT 2 0 1", "INT does not list"),
        ("INT 3 0 1 2", "INT 3 0 1 1", "INT does not list"),
        ("INT 3 0 1 2", "INT 4 0 1 2 3", "INT does not list"),
        ("OBJ max", "OBJ min", "objective"),
        ("max 3 0 4", "max 3 0 8/2", "objective"),
        ("max 3 0 4", "max 4 0 1 0 4", "repeats an index"),
        ("max 3 0 4", "max 3 00 4", "no variable has the index"),
        ("budget L 5", "budget L 4", "'budget' is not as"),
        ("budget L 5", "budget E 5", "'budget' is not as"),
        ("budget L 5", "budget L 05", "'budget' is not as"),
        ("budget L 5", "budget\x1cL 5", "no row of the instance"),
        ("budget L 5 3 0 2 1 1 2 1", "budget L 5 OBJ", "expected a count"),
        ("budget L", "%budget L", "no row of the instance"),
        ("upper_ca L 1 1 2 1", "upper_bc L 1 1 1 1", "repeated"),
        ("CON 8 6\nlower_ab G 0 1 0 1", "CON 7 5", "lacks the row 'lower_ab'"),
        ("CON 8 6", "CON 9 6\nextra L 0 1 0 1", "no row of the instance"),
        ("rank1 L 2", "rank1 L 1", "rank 2 in matroid 1, not 1"),
        ("rank1 L 2", "rank1 G 2", "plain sum"),
        ("rank1 L 2 3 0 1", "rank1 L 2 3 0 2", "plain sum"),
        ("matroid1", "matroid2", "no matroid 2"),
        ("range 8 8", "range 8 inf", "infinite"),
        ("range 8 8", "range 8 010", "lowest terms"),
        ("range 8 8", "range 8 16/2", "lowest terms"),
        ("range 8 8", "range 8 8.0", "lowest terms"),
        ("range 8 8", "range 8 " + "9" * 5000, "too many digits"),
        ("range 8 8", "range 7 7", "beyond the bound"),
        ("range 8 8", "range 9 9", "no solution is shown"),
        ("range 8 8", "infeas", "expected '0'"),
        ("SOL 1 best 2 0 1 1 1", "SOL 0", "no solution is shown"),
        ("best 2 0 1 1 1", "best 3 0 1 1 1 2 1", "infeasible"),
        ("best 2 0 1 1 1", "best 1 0 2", "infeasible"),
        ("best 2 0 1 1 1", "best OBJ", "expected a count"),
        ("% A comment", "%comment", "expected 'VER'"),
        ("DER 1\n", "DER 1 ", "line of its own"),
        ("DER 1", "DER 2", "announces 2"),
        ("} -1\n", "} -1 more L 0 OBJ { sol } -1\n", "one derived row"),
        ("goal L", "%goal L", "one derived row"),
        ("7 4 2", "7 4/0 2", "one derived row"),
        ("lin 2 7", "lin 1 7", "as many terms"),
        ("lin 2 7", "lin 2 8", "does not come before"),
        ("lin 2 7 4 2 -1", "uns 0 1 2 99", "does not come before"),
        (CLAIM, BY_SOL, "reason sol"),
        (CLAIM, BY_HALVES, "fractional side"),
        (CLAIM, "RTP", "ends too early"),
    ],
    ids=lambda value: value[:30],
)
def test_a_forgery_is_refused_with_its_line(old, new, words):
    assert old in PROOF
    with pytest.raises((checker.Invalid, checker.Malformed), match=rf"^line \d+: .*{words}"):
        read(PROOF.replace(old, new, 1))


@needs_viprchk
@pytest.mark.parametrize("claim", [BY_SOL, BY_HALVES], ids=["sol", "halves"])
def test_viprchk_alone_accepts_these_false_bounds(claim, tmp_path):
    """If a later viprchk rejects them, the refusals above are merely redundant."""
    (path := tmp_path / "false.vipr").write_text(PROOF.replace(CLAIM, claim))
    if (verdict := viprchk_verdict(path)) is None:
        pytest.skip("this viprchk rejects the false bound")
    assert verdict.endswith(", 7]") and read(PROOF).claim.profit == 8


def test_no_word_of_a_written_model_can_change(tmp_path):
    """But the count of bounds, which viprchk ignores, and a rank row, which may stay true."""
    for seed in range(12):
        document = seeded_document(seed)
        budgeted.solve(budgeted.from_document(document)).write_certificate(tmp_path / "p.vipr")
        text = (tmp_path / "p.vipr").read_text()
        end = re.search(r"matroid\d+_rank|RTP", text).start()
        ignored = re.search(r"\nCON \d+ ", text).end()
        words = list(re.compile(r"\S+").finditer(text, text.index("VER"), end))
        for word in words[seed % 5 :: 5]:
            if word.start() != ignored:
                with pytest.raises((checker.Invalid, checker.Malformed)):
                    read(text[: word.end()] + "1" + text[word.end() :], document)
