# The C++ side of forests, which both searches share.

from libc.stdint cimport int32_t, uint32_t
from libcpp cimport bool
from libcpp.vector cimport vector

ctypedef int32_t Id


cdef extern from "python_errors.hpp" namespace "tag" nogil:
    bool python_interrupted()
    void raise_in_python()

cdef extern from "budget.hpp" namespace "tag" nogil:
    cppclass Budget:
        Budget()
        Budget(double, double, bool (*)() noexcept nogil)

cdef extern from "forest.hpp" namespace "tag" nogil:
    cppclass Forest:
        Id goal
        bool keeps_all

cdef extern from "counting.hpp" namespace "tag" nogil:
    vector[uint32_t] count_derivations(const Forest&, Budget&) except +raise_in_python

cdef extern from "enumeration.hpp" namespace "tag" nogil:
    cppclass Proof:
        pass

    cppclass Enumerator:
        Enumerator(const Forest&, bool) except +raise_in_python
        bool advance(Budget&) except +raise_in_python
        const Proof& proof()
        double cost()
