from nltk_tag.core._shared cimport Budget, Enumerator, Forest


cdef Budget start_budget(limits) except *


cdef class PackedForest:
    cdef Forest* forest
    cdef object limits
    cdef object read(self, Enumerator* enumerator)
