from collections.abc import Iterable, Sequence

from numpy import ndarray

from spacy_irex_ner.learning.kernel.conjunctions import Scorer

class Parser:
    def __init__(
        self,
        scorer: Scorer,
        allowed: ndarray,
        pairs: Sequence[tuple[int, int]],
        tag_column: int,
        backward: bool,
    ) -> None: ...
    def parse(self, table: ndarray, spans: Iterable[tuple[int, int]]) -> ndarray: ...
