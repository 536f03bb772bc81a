"""Reading XML as a stream of events, within the limits and without entities."""

from collections.abc import Iterable, Iterator
from xml.parsers import expat

from budgeted.errors import InputError
from budgeted.formats.size_limits import MAX_DEPTH, require_at_most

XmlError = expat.ExpatError
_ENDED_EARLY = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_PARTIAL_CHAR,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)


class XmlReader:
    """A subclass gets `start` and `end` for each element, whose tag has no prefix."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.path: list[str] = []
        """The tags of the elements around the present one."""
        self._pieces: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        pass

    def end(self, tag: str, text: str) -> None:
        """`text` is what follows the last tag, which for an element without children is all."""

    def text_so_far(self) -> str:
        """During `start`, the text between the last tag and this one."""
        return "".join(self._pieces)

    def read(self, chunks: Iterable[bytes | str]) -> None:
        for _ in self.reading(chunks):
            pass

    def reading(self, chunks: Iterable[bytes | str]) -> Iterator[None]:
        """Pause after each chunk, so that the caller may stop early."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._pieces.append
        parser.EntityDeclHandler = self._refuse_entities
        for chunk in chunks:
            parser.Parse(chunk, False)
            yield
        parser.Parse(b"", True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if len(self.path) >= MAX_DEPTH:
            require_at_most(MAX_DEPTH, len(self.path) + 1, "levels of nesting", self.name)
        self.start(tag, attributes)
        self._pieces.clear()
        self.path.append(tag)

    def _end(self, _: str) -> None:
        self.end(self.path.pop(), "".join(self._pieces))
        self._pieces.clear()

    def _refuse_entities(self, *_: object) -> None:
        raise InputError(f"{self.name} defines XML entities; save it without them")


def ended_early(error: XmlError) -> bool:
    return expat.errors.messages[error.code] in _ENDED_EARLY
