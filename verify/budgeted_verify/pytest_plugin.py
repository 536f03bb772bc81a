"""The pytest plugin: `@pytest.mark.budgeted_corpus(FOLDER)` runs a test on each case of a corpus.

pytest loads this module in every run, so it imports the rest only when a test has the mark.
"""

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
    mark = metafunc.definition.get_closest_marker(MARK)
    if mark is None or ARGUMENT not in metafunc.fixturenames:
        return
    from budgeted.errors import InputError
    from budgeted_verify.audit.corpus import read_corpus

    folders = [*mark.args, *mark.kwargs.values()]
    try:
        if len(folders) != 1:
            raise InputError(f'give one folder, as in @pytest.mark.{MARK}("corpus")')
        cases = read_corpus(metafunc.definition.path.parent / Path(folders[0]))
    except InputError as error:
        raise pytest.Collector.CollectError(f"{metafunc.definition.name}: {error}") from None
    metafunc.parametrize(ARGUMENT, cases, ids=[case.name for case in cases])
