from libcpp.vector cimport vector

from nltk_tag.core._shared cimport Bracket, Budget, Enumerator, Forest


cdef Budget start_budget(limits) except *
cdef vector[Bracket] as_brackets(brackets) except *


cdef class PackedForest:
    cdef Forest* forest
    cdef object limits
    cdef object read(self, Enumerator* enumerator)
