# The C++ side of grammars, as far as _chart.pyx uses it.

from libcpp cimport bool
from libcpp.vector cimport vector

from nltk_tag.core._shared cimport Budget, Forest, Id, Proof, raise_in_python


cdef extern from "trees.hpp" namespace "tag" nogil:
    struct Start:
        Id label
        double cost

    cppclass TreeSet:
        vector[vector[Id]] constraints
        vector[Start] starts
        bool simultaneous
        void add_tree(const vector[Id]&, double) except +raise_in_python

    cppclass Instance:
        Id tree
        vector[Id] anchors

cdef extern from "classification.hpp" namespace "tag" nogil:
    enum Side:
        pass

    vector[Side] classify(const TreeSet&, const vector[Instance]&) except +raise_in_python

cdef extern from "tables.hpp" namespace "tag" nogil:
    cppclass Tables:
        pass

cdef extern from "lowering.hpp" namespace "tag" nogil:
    Tables* new_tables(const TreeSet&, const vector[Instance]&, Budget&) except +raise_in_python

cdef extern from "chart.hpp" namespace "tag" nogil:
    const Id MOST_TOKENS

    struct Reading:
        Id position
        Id terminal
        double cost

    void fill_forest(
        const Tables&, Id, const vector[Reading]&, Forest&, Budget&
    ) except +raise_in_python

cdef extern from "steps.hpp" namespace "tag" nogil:
    cppclass Step:
        Id tree, operation, parent, node, slot
        vector[Id] readings

    vector[Step] read_steps(const Tables&, const Forest&, const Proof&) except +raise_in_python
