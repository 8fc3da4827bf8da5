"""Deterministic chunking: each tag is decided in turn, and is a feature of the next decisions."""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t, uint32_t
from libc.stdlib cimport free, malloc

from spacy_irex_ner.learning.kernel.conjunctions cimport Scorer

import numpy as np


cdef class Parser:
    """Chooses among the tags that `allowed[earlier, later]` permits; tag 0 lies around sequences.

    With no `pairs`, margin t is tag t's against the rest, and the highest wins. Otherwise margin
    p is a vote between the two tags of `pairs[p]`, for the first if positive, and the sum of a
    tag's margins breaks a tie. The winner's number plus 1 is written to `tag_column`.
    """

    cdef Scorer scorer
    cdef const uint8_t[:, ::1] may_follow
    cdef const int[:, ::1] pairs
    cdef Py_ssize_t tag_column, step, tags

    def __init__(self, Scorer scorer not None, allowed, pairs, int tag_column, bint backward):
        self.tags = len(allowed)
        voters = np.array(pairs, np.intc).reshape(-1, 2)
        if allowed.shape != (self.tags,) * 2 or scorer.width != (len(voters) or self.tags):
            raise ValueError("the margins don't fit the tags")
        if tag_column < 0 or ((voters < 0) | (voters >= self.tags)).any():
            raise ValueError("a tag or the tag column is out of range")
        self.may_follow = np.ascontiguousarray(allowed.T if backward else allowed, np.uint8)
        self.scorer, self.pairs = scorer, voters
        self.tag_column, self.step = tag_column, -1 if backward else 1

    def parse(self, uint32_t[:, ::1] table, spans):
        """Tag the rows of each (start, end). Returns by how much each row's tag won."""
        result = np.empty(table.shape[0], np.float32)
        cdef float[::1] leads = result
        cdef Py_ssize_t start, end
        cdef uint32_t* scratch = <uint32_t*>malloc(self.scorer.expansion.most * sizeof(uint32_t))
        cdef float* margins = <float*>malloc(self.scorer.width * sizeof(float))
        cdef double* merits = <double*>malloc(self.tags * sizeof(double))
        try:
            if not (scratch and margins and merits):
                raise MemoryError
            if self.tag_column >= table.shape[1]:
                raise ValueError("the table has no tag column")
            leads[:] = INFINITY
            for start, end in spans:
                self.scorer.expansion.check(table, start, end - 1)
                with nogil:
                    self._parse(table, start, end, scratch, margins, merits, &leads[0])
            return result
        finally:
            free(scratch)
            free(margins)
            free(merits)

    cdef void _parse(
        self,
        uint32_t[:, ::1] table,
        Py_ssize_t start,
        Py_ssize_t end,
        uint32_t* scratch,
        float* margins,
        double* merits,
        float* leads,
    ) noexcept nogil:
        cdef Py_ssize_t row = start if self.step > 0 else end - 1, left, tag, winner = 0
        for left in range(end - start, 0, -1):
            self.scorer.score(&table[row, 0], table.shape[1], scratch, margins)
            for tag in range(self.tags):
                if self.may_follow[winner, tag] and (left > 1 or self.may_follow[tag, 0]):
                    merits[tag] = 0
                else:
                    merits[tag] = -INFINITY
            if self.pairs.shape[0]:
                winner = self._vote(margins, merits, &leads[row])
            else:
                winner = self._highest(margins, merits, &leads[row])
            table[row, self.tag_column] = winner + 1
            row += self.step

    cdef Py_ssize_t _highest(self, float* margins, double* merits, float* lead) noexcept nogil:
        """The lead is half the gap to the runner-up, so that as in a vote, 1 is the margin."""
        cdef Py_ssize_t tag, winner
        for tag in range(self.tags):
            merits[tag] += margins[tag]
        winner = _best(merits, self.tags)
        merits[winner] = -INFINITY
        lead[0] = (margins[winner] - merits[_best(merits, self.tags)]) / 2
        return winner

    cdef Py_ssize_t _vote(self, float* margins, double* merits, float* lead) noexcept nogil:
        """The lead is the winner's worst margin against a legal tag."""
        cdef Py_ssize_t pair, first, second, winner
        for pair in range(self.pairs.shape[0]):
            first, second = self.pairs[pair, 0], self.pairs[pair, 1]
            if merits[first] > -INFINITY and merits[second] > -INFINITY:
                merits[first] += (margins[pair] > 0) + 1e-6 * margins[pair]
                merits[second] += (margins[pair] <= 0) - 1e-6 * margins[pair]
        winner = _best(merits, self.tags)
        for pair in range(self.pairs.shape[0]):
            first, second = self.pairs[pair, 0], self.pairs[pair, 1]
            if first == winner and merits[second] > -INFINITY:
                lead[0] = min(lead[0], margins[pair])
            elif second == winner and merits[first] > -INFINITY:
                lead[0] = min(lead[0], -margins[pair])
        return winner


cdef inline Py_ssize_t _best(const double* merits, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t at, best = 0
    for at in range(1, count):
        if merits[at] > merits[best]:
            best = at
    return best
