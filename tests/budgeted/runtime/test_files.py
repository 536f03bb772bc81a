"""A file is written whole or not at all, and a bad path is noticed before the work."""

import os

import pytest

from budgeted import InputError
from budgeted.runtime.files import check_outputs, write_atomically


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "out"
    path.write_text("old")

    def pieces():
        yield "new"
        raise OSError(28, "No space left on device")

    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, pieces())
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_links_and_permissions_survive(tmp_path):
    path, link = tmp_path / "out", tmp_path / "link"
    path.write_text("old")
    path.chmod(0o600)
    link.symlink_to(path)
    write_atomically(link, "é\n")
    assert link.is_symlink()
    assert path.read_bytes() == "é\n".encode()
    assert path.stat().st_mode & 0o777 == 0o600


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, ["a", "b"])
    assert os.read(reader, 10) == b"ab"
    os.close(reader)


@pytest.mark.parametrize(
    ("outputs", "cause"),
    [
        (["in.csv"], "also an input"),
        (["sub/../in.csv"], "also an input"),
        (["soft"], "also an input"),
        (["hard"], "also an input"),
        (["new", "./new"], "also another output"),
        (["sub"], "is a folder"),
        (["nowhere/out"], "folder does not exist"),
        (["x" * 300], "too long"),
    ],
)
def test_a_bad_output_is_refused(tmp_path, monkeypatch, outputs, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text("data")
    os.mkdir("sub")
    os.symlink("in.csv", "soft")
    os.link("in.csv", "hard")
    check_outputs(["fine", None, "-", os.devnull], ["in.csv", None, "-"])
    with pytest.raises(InputError, match=cause):
        check_outputs(outputs, ["in.csv"])
