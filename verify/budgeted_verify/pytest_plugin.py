"""The pytest plugin: `@pytest.mark.budgeted_corpus(FOLDER)` runs a test on each case of a corpus.

pytest loads this module in every run, so it imports the rest only when a test has the mark,
and it uses nothing at import that an older pytest lacks.
"""

from __future__ import annotations

from pathlib import Path

import pytest

MARK, ARGUMENT = "budgeted_corpus", "budgeted_case"


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        f"{MARK}(folder): run the test with each case of this corpus as `{ARGUMENT}`; "
        "a relative folder starts at the test's file",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if ARGUMENT not in metafunc.fixturenames:
        return
    if (mark := metafunc.definition.get_closest_marker(MARK)) is None:
        return
    from budgeted.errors import InputError
    from budgeted_verify.audit.corpus import read_corpus

    folders = [*mark.args, *mark.kwargs.values()]
    try:
        if len(folders) != 1:
            raise InputError(f'give one folder, as in @pytest.mark.{MARK}("corpus")')
        cases = read_corpus(Path(metafunc.module.__file__).parent / folders[0])
    except InputError as error:
        raise pytest.Collector.CollectError(f"{metafunc.definition.name}: {error}") from None
    metafunc.parametrize(ARGUMENT, cases, ids=[case.name for case in cases])
