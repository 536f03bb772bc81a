"""Every claim holds on its planted cases, is exercised by them, and can fail."""

import sys
from fractions import Fraction

import pytest

import budgeted
from budgeted.lagrangian import gasoline
from budgeted.milp import method as milp_method
from budgeted.scheme import eptas
from budgeted.scheme.speedups import default_mode
from budgeted_verify import claims
from budgeted_verify.campaign import Campaign
from budgeted_verify.checking import many_cases
from budgeted_verify.checking.catalogue import CLAIMS, STATEMENTS
from budgeted_verify.checking.one_case import ClaimRunner
from budgeted_verify.generators import generate
from budgeted_verify.harness import examined
from budgeted_verify.mutation import catching
from budgeted_verify.mutation.mutant import Mutant
from budgeted_verify.mutation.mutants import MUTANTS
from budgeted_verify.oracles import exchange, powers, replacements
from budgeted_verify.oracles.exhaustive import TooLarge


@pytest.mark.parametrize("name", CLAIMS)
def test_each_planted_recipe_is_nontrivial(name):
    claim = CLAIMS[name]
    for recipe in range(len(claim.planted)):
        attempt = ClaimRunner(name).attempt(claim.case(7, 2 * recipe))
        assert attempt.outcome == "passed", attempt.verdict.message


def test_the_default_count_reaches_every_recipe_and_ten_planted_cases():
    for claim in CLAIMS.values():
        assert max(10, len(claim.planted), len(claim.drawn)) <= many_cases.COUNT // 2


@pytest.mark.parametrize("name", MUTANTS)
def test_each_mutant_is_caught_by_its_first_suspect(name, monkeypatch):
    mutant = MUTANTS[name]
    first = mutant.suspects.split()[0]
    monkeypatch.setitem(MUTANTS, name, Mutant(name, "", mutant.stage, mutant.broken, first))
    catches = catching.MutantSchedule([name], seed=7)(0)["catches"]
    assert [catch.claim for catch in catches] == [first]


def test_all_claims_but_two_pure_lemmas_are_some_mutants_suspect():
    suspects = {claim for mutant in MUTANTS.values() for claim in mutant.suspects.split()}
    assert suspects == set(CLAIMS) - {"strict-represents", "weak-exchange"}


def test_lemma_7_fails_if_any_set_counts_as_strict(monkeypatch):
    monkeypatch.setattr(replacements, "irreplaceable", lambda *_: None)
    attempt = ClaimRunner("strict-represents").attempt(CLAIMS["strict-represents"].case(0, 0))
    assert attempt.outcome == "violated"


def test_lemma_27_fails_where_one_element_conflicts_with_three():
    document = generate("knapsack", 4)
    document["constraint"]["matroids"] = [lambda chosen: "e0" not in chosen or len(chosen) == 1]
    verdict = claims.check("weak-exchange", budgeted.from_document(document))
    assert verdict.witness == {"A": ["e1", "e2", "e3"], "B": ["e0"]}


def tried(monkeypatch, stage, broken, suspects):
    monkeypatch.setitem(MUTANTS, "new", Mutant("new", "", stage, broken, suspects))
    return catching.run(catching.MutantSchedule(["new"], count=1), Campaign())


def test_a_harmless_change_survives(monkeypatch):
    """Not the paper's 6q rounds, so only `paper-steps` and its like would object."""
    monkeypatch.setattr(catching, "CLAIMS", STATEMENTS)
    stage = "scheme.matching_exchange:round_count"
    mutants = tried(monkeypatch, stage, lambda _, q, *rest: 4 * q - 3, "exchange-matching")
    assert (mutants.status, mutants.survivors) == ("failed", ["new"])


def test_a_crash_is_no_catch(monkeypatch):
    mutants = tried(
        monkeypatch, "scheme.speedups.default_mode:slack", lambda *_: 1 // 0, "guarantee"
    )
    assert mutants.survivors == ["new"]


def test_a_case_that_fails_without_the_mutant_is_no_catch(monkeypatch):
    monkeypatch.setattr(eptas, "largest_guess", lambda _: 1)
    mutants = tried(
        monkeypatch,
        "scheme.speedups.default_mode:slack",
        lambda real, *a: real(*a),
        "full-enumeration",
    )
    assert mutants.survivors == ["new"]


def test_claims_that_are_not_suspects_are_tried_too(monkeypatch):
    mutants = tried(monkeypatch, "scheme.eptas:largest_guess", lambda *_: 1, "q")
    assert [catch.claim for catch in mutants.by_mutant[0].catches] == ["full-enumeration"]


def test_a_mutant_is_undone_everywhere_even_after_an_error():
    def stages():
        modules = [module for name, module in sys.modules.items() if name.startswith("budgeted")]
        return [vars(module).get("gasoline_start") for module in modules]

    before, real = stages(), gasoline.gasoline_start
    with pytest.raises(ZeroDivisionError), MUTANTS["no-gasoline-rotation"].applied():
        assert real not in stages()
        raise ZeroDivisionError
    assert stages() == before


def test_a_crash_fails_the_survey_and_is_no_violation(monkeypatch):
    monkeypatch.setattr(default_mode, "slack", lambda *_: 1 // 0)
    findings = many_cases.run(many_cases.CaseSchedule(["pruning"], count=1), Campaign())
    result = findings.by_claim["pruning"]
    assert (findings.status, result.status, result.nontrivial) == ("failed", "crashed", 0)
    assert result.evidence.message.startswith("ZeroDivisionError")


def test_a_claim_with_only_trivial_cases_is_inconclusive(monkeypatch):
    monkeypatch.setattr(exchange, "omitted", lambda *_: [])
    findings = many_cases.run(many_cases.CaseSchedule(["exchange-matching"], count=2), Campaign())
    assert findings.status == findings.by_claim["exchange-matching"].status == "inconclusive"


def test_ctrl_c_keeps_the_counts_and_passes_nothing():
    def interrupt():
        raise KeyboardInterrupt

    findings = many_cases.run(many_cases.CaseSchedule(["q"], count=5), Campaign(), interrupt)
    assert (findings.status, findings.by_claim["q"].outcomes.total()) == ("stopped", 1)


def test_a_claim_that_ctrl_c_cut_off_is_stopped():
    ticks = iter(range(2))

    def interrupt():
        if next(ticks, None) is None:
            raise KeyboardInterrupt

    schedule = many_cases.CaseSchedule(["q", "alpha", "gasoline", "first-fit"], count=1)
    found = many_cases.run(schedule, Campaign(), interrupt).by_claim
    assert [result.status for result in found.values()] == [*["passed"] * 3, "stopped"]


def test_a_claim_with_an_undecided_case_is_inconclusive(monkeypatch):
    real, calls = powers.q_up_to, []

    def gives_up_once(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise TooLarge
        return real(*arguments)

    monkeypatch.setattr(powers, "q_up_to", gives_up_once)
    findings = many_cases.run(many_cases.CaseSchedule(["q"], count=4), Campaign())
    assert findings.by_claim["q"].outcomes["passed"] and findings.status == "inconclusive"


@pytest.mark.parametrize(("other", "status"), [(66_000, "violated"), (99_995, "passed")])
def test_only_rounding_excuses_a_miss_of_the_milp(monkeypatch, other, status):
    columns = {"profit": [10**11, other * 10**6, 2], "cost": [10, 10, 0], "budget": 10}
    instance, real = budgeted.from_columns(**columns, matroids=[]), milp_method.run_highs
    monkeypatch.setattr(milp_method, "run_highs", lambda m: real(m)._replace(chosen=[1, 2]))
    monkeypatch.setattr(milp_method, "_relax", lambda *_: None)
    verdict = claims.check("milp", instance)
    assert (verdict.status == "violated") == (status == "violated")
    assert bool(verdict.notes) == (status == "passed")


def test_a_wrong_highs_is_a_note_and_the_proved_optimum_decides(monkeypatch):
    instance = budgeted.from_document(generate("trap", 8))
    monkeypatch.setattr(examined, "solve", lambda i, *_, **__: budgeted.solve(i, "lagrangian"))
    verdict = claims.check("guarantee", instance, epsilon=Fraction(1, 50))
    assert verdict.status == "passed"
    assert verdict.notes[0].endswith(f"the proved optimum is {budgeted.solve(instance).profit}")


def test_the_search_overrules_a_milp_that_misses_a_witness(monkeypatch):
    monkeypatch.setattr(exchange, "by_milp", lambda *_: None)
    case = CLAIMS["exchange-matching"].case(0, 0)
    verdict = ClaimRunner("exchange-matching", MUTANTS["one-round"]).attempt(case).verdict
    assert verdict.status == "violated" and "exhaustive search does" in verdict.notes[0]
