"""Feature-based TAG against brute force: every derivation, kept if its equations can hold."""

import random
from itertools import count, islice

import pytest
from hypothesis import given
from nltk import Tree

from nltk_tag import Anchor, Grammar, GrammarError, TAGParser, load_grammar
from nltk_tag.grammar.flat_features import flat_labels
from nltk_tag.grammar.node_features import labels_from_graph
from tests import brute_force as brute
from tests.core.test_against_brute_force import by_sentence, forest_of

pytestmark = pytest.mark.filterwarnings("ignore::nltk_tag.GrammarWarning")

PATHS = {"f": "f={}", "g": "g={}", "h": "n=[h={}]"}


def random_features(rng, written):
    """Text for the grammar; `written` maps it to a top and a bottom."""

    def structure():
        values = ["x", "y", "x|z", "y|z", "?u", "?u", "?v"]
        return {name: rng.choice(values) for name in PATHS if rng.random() < 0.25}

    def write(pairs):
        return f"[{', '.join(PATHS[name].format(value) for name, value in pairs.items())}]"

    def features(kind):
        top = structure()
        bottom = top if rng.random() < 0.3 else structure()
        text = write(top) + ("" if bottom is top else write(bottom))
        written[text] = top, bottom
        return text

    return features


def satisfiable(trees, derivation, written, start):
    """Each equality joins two sets of places; a set must keep some atom that all allow."""
    equal, allowed, numbers = [], [], count()

    def same(first, second):
        equal.extend(((first, path), (second, path)) for path in PATHS)

    def constrain(structure, pairs, own):
        for path, value in pairs.items():
            if value[0] == "?":
                equal.append(((structure, path), (own, value)))
            else:
                allowed.append(((structure, path), set(value.split("|"))))

    def visit(name, attachments):
        own, foot = next(numbers), None
        for address, node in brute.walk(trees[name]):
            top, bottom = (own, address, "top"), (own, address, "bottom")
            for structure, pairs in zip(
                (top, bottom), written.get(node.features, ({}, {})), strict=True
            ):
                constrain(structure, pairs, own)
            foot = bottom if node.kind == "foot" else foot
            guests = [(how, visit(*guest)) for at, how, _, guest in attachments if at == address]
            for how, (guest_top, guest_foot) in guests:
                same(bottom if how == "sister-adjunction" else top, guest_top)
                if how == "adjunction":
                    same(bottom, guest_foot)
            if all(how != "adjunction" for how, _ in guests):
                same(top, bottom)
        return (own, (), "top"), foot

    constrain(visit(*derivation)[0], start, "start")
    groups = {}
    for first, second in equal:
        joined = groups.get(first, {first}) | groups.get(second, {second})
        groups.update(dict.fromkeys(joined, joined))
    return all(
        set.intersection(
            *(atoms for other, atoms in allowed if other in groups.get(place, {place}))
        )
        for place, _ in allowed
    )


@pytest.mark.parametrize("sisters", [False, True])
@given(seed=brute.seeds)
def test_the_forest_holds_just_the_valid_derivations(sisters, seed):
    rng, written = random.Random(seed), {}
    trees = brute.random_trees(rng, True, sisters, random_features(rng, written))
    start = rng.choice([{}, {"f": "x"}])
    text = brute.grammar_text(trees).replace("%start S", "%start S" + "[f=x]" * bool(start))
    grammar = Grammar.fromstring(text)
    assert Grammar.fromstring(grammar.tostring()) == grammar
    parser = TAGParser(grammar, algorithm=rng.choice(["auto", "bottom-up"]))
    for words, derivations in by_sentence(trees, 4, False).items():
        if len(words) > 7:
            continue
        expected = {each for each in derivations if satisfiable(trees, each, written, start)}
        forest = forest_of(parser, words)
        if len(words) <= 4:
            assert forest.count() == len(expected)
        if forest.count() < 100:
            found = [each for each in forest.derivations() if len(each.steps) <= 4]
            assert {brute.from_steps(each.steps) for each in found} == expected
            assert all(each.derived_tree("final").leaves() == list(words) for each in found[:2])


def test_a_clash_of_top_and_bottom_forces_adjunction():
    parser = TAGParser(
        Grammar.fromstring(
            """
            s: (S (VP[mode=ind][mode=base] 'go'))
            aux: (VP[][mode=ind] 'will' VP*@NA[mode=base])
            """
        ),
        features="final",
    )
    assert not parser.recognize(["go"]) and not parser.recognize(["will", "will", "go"])
    tree = parser.parse_one(["will", "go"])
    assert (tree[0].label()["mode"], tree[0, 1].label()["mode"]) == ("ind", "base")


def test_the_lexicon_binds_anchors_and_variables():
    grammar = Grammar.fromstring(
        """
        verb: (S NP↓[num=?n] V◇[num=?n] NP↓[kind=?object])
        noun: (NP[= ?all] N◇[= ?all])
        verb -> 'drinks'[num=sg] {?object=liquid} | 'see'[num=pl]
        noun -> 'Ann'[num=sg, kind=person] | 'tea'[kind=liquid]
        """
    )
    assert Grammar.fromstring(grammar.tostring()) == grammar
    parser = TAGParser(grammar, features="final")
    texts = "Ann drinks tea", "tea see Ann", "Ann drinks Ann", "Ann see tea"
    assert [parser.recognize(text.split()) for text in texts] == [True, True, False, False]
    assert parser.parse_one("tea see Ann".split())[0, 0].label()["num"] == "pl"


def test_tags_give_anchors_their_features():
    text = """
    %tagset eagles
    np: (NP D↓[gender=?g] N◇[gender=?g])
    det: (D◇)
    np -> /NOUN
    det -> /DET
    """
    parser = TAGParser(Grammar.fromstring(text))
    nouns = "ncfs000", "nccs000", "ncms000"
    assert [parser.recognize([("la", "da0fs0"), ("x", tag)]) for tag in nouns] == [
        True,
        True,
        False,
    ]


def test_features_in_nltk_trees():
    trees = {"s": Tree("S", ["NP↓[num=?n]", "V◇[num=?n]"]), "n": Tree("NP[][num=sg]", ["Ann"])}
    lexicon = {"s": [Anchor("runs", features="[num=sg]"), Anchor("run", features="[num=pl]")]}
    grammar = Grammar(trees, lexicon=lexicon)
    assert {name: tree.to_tree() for name, tree in grammar.trees.items()} == trees
    assert [TAGParser(grammar).recognize(["Ann", verb]) for verb in ("runs", "run")] == [
        True,
        False,
    ]


def test_simultaneous_adjunction_has_no_features():
    with pytest.raises(GrammarError, match="simultaneous"):
        Grammar.fromstring("%adjunction simultaneous\ns: (S[a=b] 'a')")


def test_a_structure_is_no_output_if_a_checked_variable_can_meet_it():
    rules = """S -> B[t=?q] A[t=[left=end, right=?q]]
    A[t=[left=?p, right=end]] -> 'a'
    B[t=[left=?p, right=?q]] -> 'b' | 'b' A[t=end]"""
    assert not TAGParser(Grammar.fromstring(rules, "fcfg")).recognize(["b", "a"])


def test_the_short_cut_for_flat_features_agrees_with_the_whole_graph():
    spanish = TAGParser(load_grammar("es-dcg"))
    text = "La casa que vimos ayer es bonita , pero los niños no quieren vivir allí ."
    derivations = list(islice(spanish.forest(text.split()).derivations(), 30))
    rules = """
    S[n=?n] -> A[n=?n, free=?f] B[n=?n, m=?m] A[n=?m]
    A[n=1, +sure] -> 'a'
    A[other=?x] -> 'a'
    B[n=?x, m=?x] -> 'b'
    B[n=1, m=2] -> 'b'
    """
    small = list(TAGParser(Grammar.fromstring(rules, "fcfg")).forest(list("aba")).derivations())
    # Of the eight choices of rules, only `m=2` before `n=1` clashes, whichever `A` comes first.
    assert derivations and len(small) == 6
    derivations += small
    pairs = [(flat_labels(each.steps), labels_from_graph(each.steps)) for each in derivations]
    assert all(
        repr(sorted(own.items())) == repr(sorted(whole.items())) for own, whole in pairs if own
    )
    assert all(own == whole for own, whole in pairs if own)
    # Only where `B` is left with one variable twice does the short cut give up.
    assert [own for own, _ in pairs].count(None) == 1


def test_the_short_cut_agrees_on_random_rules():
    rng, compared = random.Random(0), 0

    def category(name):
        values = ["?x", "?x", "?y", "?z", "p", "q", "1", "True"]
        names = rng.sample("fghi", rng.randint(0, 3))
        return f"{name}[{', '.join(f'{each}={rng.choice(values)}' for each in names)}]"

    for _ in range(150):
        shapes = ["SAB", "ABC", "ACC", "BCC", "BC"]
        rules = [f"{category(top)} -> {' '.join(map(category, rest))}" for top, *rest in shapes]
        rules += [f"{category('C')} -> 'c'" for _ in range(2)]
        parser = TAGParser(Grammar.fromstring("\n".join(rules), "fcfg"))
        for derivation in islice(parser.forest("c c c c".split()).derivations(), 6):
            if own := flat_labels(derivation.steps):
                whole = labels_from_graph(derivation.steps)
                assert repr(sorted(own.items())) == repr(sorted(whole.items()))
                compared += 1
    assert compared > 200
