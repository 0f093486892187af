# cython: language_level=3, auto_pickle=False
"""Chart parsing. Callers pass validated grammars."""

from cython.operator cimport dereference as deref
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

from nltk_tag.core cimport _native_chart as native
from nltk_tag.core._forest cimport PackedForest, start_budget
from nltk_tag.core._shared cimport Budget, Enumerator, Forest, Id

from nltk_tag.errors import LimitError


cdef class TreeSet:
    cdef native.TreeSet trees

    def __init__(self, trees, constraints, starts, bint simultaneous):
        for fields, cost in trees:
            self.trees.add_tree(fields, cost)
        self.trees.constraints = constraints
        for label, cost in starts:
            self.trees.starts.push_back(native.Start(label, cost))
        self.trees.simultaneous = simultaneous

    def classify(self, instances):
        cdef vector[native.Side] sides = native.classify(self.trees, as_instances(instances))
        return [<int>side for side in sides]

    def compile(self, instances, limits):
        cdef Budget budget = start_budget(limits)
        cdef vector[native.Instance] chosen = as_instances(instances)
        cdef Tables tables = Tables.__new__(Tables)
        with nogil:
            tables.tables.reset(native.new_tables(self.trees, chosen, budget))
        return tables


cdef vector[native.Instance] as_instances(instances) except *:
    cdef vector[native.Instance] chosen
    chosen.resize(len(instances))
    for index, (tree, anchors) in enumerate(instances):
        chosen[index].tree = tree
        chosen[index].anchors = anchors
    return chosen


cdef class Tables:
    cdef unique_ptr[native.Tables] tables

    def parse(self, Id length, readings, bint keep_all, limits):
        if length > native.MOST_TOKENS:
            raise LimitError(f"a sentence may have {native.MOST_TOKENS} words, not {length}")
        cdef Budget budget = start_budget(limits)
        cdef vector[native.Reading] words
        for position, terminal, cost in readings:
            words.push_back(native.Reading(position, terminal, cost))
        cdef ChartForest result = ChartForest.__new__(ChartForest)
        result.forest, result.tables, result.limits = &result.own, self, limits
        result.own.keeps_all = keep_all
        with nogil:
            native.fill_forest(deref(self.tables), length, words, result.own, budget)
        return result


cdef class ChartForest(PackedForest):
    cdef Forest own
    cdef Tables tables

    cdef object read(self, Enumerator* enumerator):
        cdef vector[native.Step] steps = native.read_steps(
            deref(self.tables.tables), self.own, enumerator.proof()
        )
        return enumerator.cost(), [
            (step.tree, step.operation, step.parent, step.node, step.slot, step.readings)
            for step in steps
        ]
