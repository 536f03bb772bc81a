"""Finished parts of the tree wait in a temporary file, so that a long run's memory stays flat."""

import pickle
import tempfile
import weakref
import zlib
from collections.abc import Collection
from contextlib import suppress
from typing import IO, Any

from budgeted.search.proof.tree import Branch, Node, Shelved, Split


class Spool:
    def __init__(self) -> None:
        self._file: IO[bytes] | None = None

    def shelve(self, root: Node, unfinished: Collection[Node]) -> None:
        """Move out each largest subtree that holds none of these. A full disk leaves it in."""
        nodes, is_open = list(root.in_memory()), set(unfinished)
        for node in reversed(nodes):
            if not is_open.isdisjoint(node.children):
                is_open.add(node)
        with suppress(OSError):
            for node in [child for above in nodes if above in is_open for child in above.children]:
                if node not in is_open and not isinstance(node.division, Shelved):
                    shelved = self._written(node)
                    node.dual, node.fixes, node.sweep, node.division = None, (), None, shelved

    def _written(self, top: Node) -> Shelved:
        if self._file is None:
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (it lives with the proof)
            weakref.finalize(self, self._file.close)
        data = zlib.compress(pickle.dumps(list(map(_flat, top.in_memory()))), 1)
        offset = self._file.seek(0, 2)
        if self._file.write(data) != len(data):
            raise OSError("the disk is full")
        return Shelved(self, offset, len(data))

    def read(self, offset: int, size: int) -> Node:
        assert self._file is not None
        self._file.seek(offset)
        built: list[Node] = []
        records = pickle.loads(zlib.decompress(self._file.read(size)))
        for dual, value, fixes, sweep, kind, what in reversed(records):
            node = Node(dual, value, fixes, None, sweep)
            if kind is Shelved:
                node.division = Shelved(self, *what)
            elif kind is not None:
                node.division = kind(what, (built.pop(), built.pop()))
            built.append(node)
        return built.pop()


def _flat(node: Node) -> tuple[Any, ...]:
    """A node without its children, which follow it in preorder. A divided node needs no dual."""
    match node.division:
        case Shelved(_, offset, size):
            return None, node.value, (), None, Shelved, (offset, size)
        case Branch(what, _) | Split(what, _):
            return None, node.value, node.fixes, node.sweep, type(node.division), what
    return node.dual, node.value, node.fixes, node.sweep, None, None
