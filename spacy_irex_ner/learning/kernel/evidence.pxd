from libc.stdint cimport uint8_t, uint16_t, uint32_t


# Models name these attributes by number, so a new one goes last.
cpdef enum:
    LENGTH
    NOMINAL
    SURFACE
    LEMMA
    POS
    SHAPE
    FIRST_CHARACTER
    LAST_CHARACTER
    PREFIX
    SUFFIX
    VECTOR
    FINE_CLUSTER
    BROAD_CLUSTER
    NAME_KINDS
    CATEGORY
    HYPERNYM
    UNIT_PLACE
    UNIT_VECTOR
    UNIT_CLUSTER
    LISTED_PLACE
    LISTED_KINDS
    LISTED_HYPERNYM
    HYPERNYM_CLUSTER
    WIDER_VECTOR
    COMPOUND_PLACE
    HEAD
    HEAD_CLUSTER
    OPENER
    BEFORE_COMPOUND
    AFTER_COMPOUND
    QUOTED
    AFTER_QUOTE
    PATTERN
    WORD_ATTRIBUTES


cpdef enum:
    CHARACTER
    TYPE
    PLACE
    SHORT_WORD
    WORD_POS
    CHARACTER_PATTERN
    CHARACTER_ATTRIBUTES


cdef class StringTable:
    cdef const uint32_t[::1] buckets
    cdef const uint16_t[:, ::1] entries

    cdef uint32_t get(self, uint32_t key) noexcept nogil


cdef class EvidenceReader:
    cdef StringTable vectors, names
    cdef const uint16_t[:, ::1] clusters, name_classes
    cdef uint8_t[::1] character_types
    cdef object split, classify
    cdef dict known

    cdef Py_ssize_t read_into(
        self, str sentence, morphemes, list patterns, uint32_t* words, uint32_t* characters
    ) except -1
    cdef bytes _describe(self, str text, morpheme)
    cdef void _describe_word(self, str text, uint32_t* word)
    cdef uint32_t _type_of(self, Py_UCS4 character)
    cdef void _mark_listed(
        self, const uint32_t* text, uint32_t* words, Py_ssize_t count
    ) noexcept nogil
