"""`paper --scheduler`, on the loopback cluster of the campaign tests."""

from tests.audit_support import verify
from tests.budgeted_verify.campaign.test_cluster import address  # noqa: F401 (a fixture)


def test_a_cluster_finds_the_same_violations(address, tmp_path):  # noqa: F811
    def report(folder, *more):
        (tmp_path / folder).mkdir()
        claims = "--claim", "chains", "--claim", "q", "--mutant", "chain-depth-1", "--count", 6
        done = verify("paper", *claims, "--json", *more, cwd=tmp_path / folder)
        return done.returncode, done.stdout

    there = report("there", "--scheduler", address)
    assert there[0] == 1
    assert there == report("here")
