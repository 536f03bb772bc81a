"""Labels that say that a row summarises others: Total, Subtotal, Kitchen average, Summe."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from enum import Enum
from functools import cache
from typing import NamedTuple


class Statistic(Enum):
    """Each with the words that name it."""

    SUM = (
        "total totals subtotal subtotals grandtotal sum sums overall summe gesamt gesamtsumme "
        "zwischensumme gesamtergebnis gesamtkosten insgesamt totale subtotale totaal subtotaal "
        "totales totaux totalt somme somma suma summa soma razem celkem toplam yhteensä összesen "
        "итого всего σ ∑ 合计 合計 小计 小計 总计 總計 総計 합계 소계"
    )
    MEAN = (
        "average averages avg mean mittelwert durchschnitt moyenne promedio média gemiddelde "
        "среднее 平均"
    )
    MEDIAN = "median"
    LEAST = "minimum min lowest"
    MOST = "maximum max highest"
    COUNT = "count anzahl"
    DEVIATION = "std stdev stddev deviation"


_STATISTIC = {word: statistic for statistic in Statistic for word in statistic.value.split()}
_NAMES = ("max", "min", "σ", "count")
"""Words that are also people's names, or symbols."""
_UNMISTAKABLE = re.compile(r"sub|grand|sous|zwischen|gesamt.|小")
_FILLERS = frozenset(
    """sub grand sous general général générale of the all for per in to a standard dev running
    cumulative net gross incl excl vat tax ht ttc cost costs price prices profit profits value
    values weight weights amount amounts item items row rows score scores point points hours spend
    spent spending expense expenses benefit benefits revenue budget requested project projects
    page section group category list order year above below result eur usd gbp chf""".split()  # noqa: SIM905
)
"""Words that leave "Total cost" a total, where "Total recall" may be an item."""
_LONGEST = 100
_LOWER = bytes(range(256)).lower()


class Label(NamedTuple):
    statistic: Statistic
    is_plain: bool
    """It says nothing else."""
    is_unmistakable: bool = False
    """No item has such a name, whatever else it says: Subtotal, Grand total."""
    rest: str = ""
    """What else it says, which may name a group."""
    ends_with_word: bool = False
    """As in "Kitchen total", which is how spreadsheets label a subtotal."""


def summary_label(cell: str, headers: Collection[str] = ()) -> Label | None:
    """`headers` has the words of the table's header, which are fillers too."""
    words = re.findall(r"[^\W_]+|∑", unicodedata.normalize("NFKC", cell[:_LONGEST]))
    folded = [word.casefold() for word in words]
    found = [word for word in folded if word in _STATISTIC]
    if not found:
        return None
    # "Total average" is an average.
    word = next((word for word in found if _STATISTIC[word] is not Statistic.SUM), found[0])
    others = [w for w, f in zip(words, folded, strict=True) if f not in _STATISTIC]
    is_plain = all(w.casefold() in _FILLERS or w.casefold() in headers for w in others)
    statistic = _STATISTIC[word]
    is_unmistakable = statistic is Statistic.SUM and any(
        _UNMISTAKABLE.match(f) for f in folded if f in _STATISTIC or f in _FILLERS
    )
    is_plain = is_unmistakable or (is_plain and (word not in _NAMES or bool(others)))
    rest = " ".join(w for w in others if w.casefold() not in ("for", "of", "sub"))
    return Label(statistic, is_plain, is_unmistakable, rest, bool(others) and folded[-1] == word)


def is_filler(cell: str) -> bool:
    words = re.findall(r"[^\W_]+", cell[:_LONGEST].casefold())
    return all(word in _FILLERS or word in _STATISTIC for word in words)


def rows_with_words(column: Sequence[str]) -> Iterator[int]:
    """The rows that may have a word for a sum or an average, at the speed of a byte search."""
    joined = "\0".join(column)
    is_ascii = joined.isascii()
    folded = joined if is_ascii else unicodedata.normalize("NFKC", joined).casefold()
    letters = folded.encode(errors="replace").translate(_LOWER, b"0123456789")
    if len(letters) < len(column):
        return
    if letters.count(0) >= len(column):  # a cell holds a zero byte
        yield from range(len(column))
        return
    alphabet = {chr(byte) for byte in range(97, 123) if byte in letters}
    for stem, endings in _stems().items():
        is_possible = alphabet.issuperset(stem) if stem.isascii() else not is_ascii
        if is_possible and stem.encode() in letters:
            row = start = 0
            for found in re.finditer(f"{stem}(?:{endings})(?![a-z])".encode(), letters):
                row += letters.count(0, start, found.start())
                start = found.start()
                yield row


@cache
def _stems() -> dict[str, str]:
    """The words that hold no other, each with a pattern of what follows it in those that do."""
    words = [w for w in f"{Statistic.SUM.value} {Statistic.MEAN.value}".split() if w not in _NAMES]
    stems = [word for word in words if not any(other in word for other in {*words} - {word})]
    return {s: "|".join({word.partition(s)[2] for word in words if s in word}) for s in stems}
