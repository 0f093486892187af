# A small English feature-based TAG, model-written. It covers the sentences of Table 1 in Alonso,
# Carrillo and Díaz, "Análisis sintáctico combinado de gramáticas de adjunción de árboles y de
# gramáticas de inserción de árboles". docs/tutorial.md walks through it.
#
#   agr     3sg or other          mode    ind (finite), base or ppart
#   case    nom or acc            inv     an auxiliary stands before the subject
#   wh      a question word       comp    the clause starts with "that"
#   det     needs no determiner   trace   the clause's subject has moved away
#   bare    can still take a determiner

%start S[mode=ind, -comp]

# Noun phrases. A singular noun is -det and every site asks for +det, so a determiner must adjoin.

noun:       (NP[][agr=?a, det=?d, +bare, -wh] N◇[agr=?a, det=?d])
name:       (NP[][agr=?a, case=?c, wh=?w, +det, -bare] N◇@NA[agr=?a, case=?c, wh=?w])
determiner: (NP[][agr=?a, +det, -bare, -wh] D◇[agr=?a] NP*@NA[agr=?a, +bare])
attribute:  (N[][agr=?a, det=?d] A◇ N*@NA[agr=?a, det=?d])
relative:   (Rel◇)

# Prepositions and adjectives.

pp:          (PP P◇ NP↓[case=acc, +det, -wh])
pp_on_verb:  (VP[][mode=?m, agr=?a] VP*@NA[mode=?m, agr=?a] (PP P◇ NP↓[case=acc, +det, -wh]))
pp_on_noun:  (N[][agr=?a, det=?d] N*@NA[agr=?a, det=?d] (PP P◇ NP↓[case=acc, +det, -wh]))
predicate:   (AP A◇)
conjunction: (AP AP*@NA Conj◇ AP↓)
comparative: (AP Deg◇ AP*@NA (PP P◇ AP↓))

# Auxiliaries adjoin to a VP, or to an S to invert it.

auxiliary: (VP[][mode=?m, agr=?a] Aux◇[mode=?m, agr=?a, takes=?t] VP*@NA[mode=?t])
inversion: (S[][mode=ind, +inv, -comp, -wh, -trace] Aux◇[mode=ind, agr=?a, takes=?t]
             S*@NA[mode=?t, agr=?a, -inv, -comp, -wh, -trace])

# A verb that takes a clause adjoins to it. That is how a question word ends up far from its own
# verb. "That" refuses a clause whose subject has moved.

bridge: (S[][mode=?m, agr=?a, -inv, -comp, -wh, -trace] NP↓[agr=?a, case=nom, +det, -wh]
          (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] S*@NA[mode=ind, -inv, -wh]))
bridge_who: (S@NA[mode=ind, -comp, +wh] NP↓[agr=?a, +wh]
              (S[mode=ind, +inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
                (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] S↓[mode=ind, -inv, -wh])))
that: (S[][mode=ind, -inv, +comp, -wh] Comp◇ S*@NA[mode=ind, -inv, -comp, -wh, -trace])

%family clausal_verb bridge bridge_who

# Intransitive verbs: a statement, a question about the subject, and a relative clause.

intransitive: (S[][mode=?m, agr=?a, -inv, -comp, -wh, -trace] NP↓[agr=?a, case=nom, +det, -wh]
  (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b]))
intransitive_who: (S@NA[mode=ind, -comp, +wh] NP↓[agr=?a, +wh]
  (S[mode=ind, +inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b])))
intransitive_relative: (N[][agr=?a, det=?d] N*@NA[agr=?a, det=?d]
  (S@NA Rel↓ (S[mode=ind, -inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b]))))

%family intransitive_verb intransitive intransitive_who intransitive_relative

# Transitive verbs. The object may move too, and a question about it needs inversion.

transitive: (S[][mode=?m, agr=?a, -inv, -comp, -wh, -trace] NP↓[agr=?a, case=nom, +det, -wh]
  (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh]))
transitive_who: (S@NA[mode=ind, -comp, +wh] NP↓[agr=?a, +wh]
  (S[mode=ind, +inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh])))
transitive_relative: (N[][agr=?a, det=?d] N*@NA[agr=?a, det=?d]
  (S@NA Rel↓ (S[mode=ind, -inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh]))))
transitive_whom: (S@NA[mode=ind, -comp, +wh] NP↓[+wh]
  (S[mode=ind, +inv][mode=?m, agr=?a, -inv, -comp, -wh, -trace]
    NP↓[agr=?a, case=nom, +det, -wh]
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] (NP@NA ε))))
transitive_object_relative: (N[][agr=?h, det=?d] N*@NA[agr=?h, det=?d]
  (S@NA Rel↓ (S[mode=ind, -inv, -comp][mode=?m, agr=?a, -inv, -comp, -wh, -trace]
    NP↓[agr=?a, case=nom, +det, -wh]
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] (NP@NA ε)))))

%family transitive_verb transitive transitive_who transitive_relative
%family transitive_verb transitive_whom transitive_object_relative

# Verbs with two objects.

ditransitive: (S[][mode=?m, agr=?a, -inv, -comp, -wh, -trace] NP↓[agr=?a, case=nom, +det, -wh]
  (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh]
    NP↓[case=acc, +det, -wh]))
ditransitive_who: (S@NA[mode=ind, -comp, +wh] NP↓[agr=?a, +wh]
  (S[mode=ind, +inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh]
      NP↓[case=acc, +det, -wh])))
ditransitive_relative: (N[][agr=?a, det=?d] N*@NA[agr=?a, det=?d]
  (S@NA Rel↓ (S[mode=ind, -inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh]
      NP↓[case=acc, +det, -wh]))))

%family ditransitive_verb ditransitive ditransitive_who ditransitive_relative

# Verbs with an object and a place.

locative: (S[][mode=?m, agr=?a, -inv, -comp, -wh, -trace] NP↓[agr=?a, case=nom, +det, -wh]
  (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh] PP↓))
locative_who: (S@NA[mode=ind, -comp, +wh] NP↓[agr=?a, +wh]
  (S[mode=ind, +inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh] PP↓)))
locative_relative: (N[][agr=?a, det=?d] N*@NA[agr=?a, det=?d]
  (S@NA Rel↓ (S[mode=ind, -inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] NP↓[case=acc, +det, -wh] PP↓))))

%family locative_verb locative locative_who locative_relative

# Verbs with an adjective.

linking: (S[][mode=?m, agr=?a, -inv, -comp, -wh, -trace] NP↓[agr=?a, case=nom, +det, -wh]
  (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] AP↓))
linking_who: (S@NA[mode=ind, -comp, +wh] NP↓[agr=?a, +wh]
  (S[mode=ind, +inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] AP↓)))
linking_relative: (N[][agr=?a, det=?d] N*@NA[agr=?a, det=?d]
  (S@NA Rel↓ (S[mode=ind, -inv, -comp][mode=?m, -comp, +trace] (NP@NA ε)
    (VP[mode=?m, agr=?a][mode=?n, agr=?b] V◇[mode=?n, agr=?b] AP↓))))

%family linking_verb linking linking_who linking_relative

# The lexicon.

intransitive_verb -> lemma:'win' | lemma:'sleep' | lemma:'melt'
transitive_verb   -> lemma:'buy' | lemma:'borrow' | lemma:'catch' | lemma:'like' | lemma:'melt'
                   | lemma:'hear' | lemma:'smell'
ditransitive_verb -> lemma:'buy' | lemma:'give'
locative_verb     -> lemma:'put'
linking_verb      -> lemma:'be' | lemma:'smell'
clausal_verb      -> lemma:'hope' | lemma:'think' | lemma:'hear' | lemma:'say'

%family auxiliaries auxiliary inversion
auxiliaries -> 'does'[mode=ind, agr=3sg, takes=base] | 'do'[mode=ind, agr=other, takes=base]
             | 'did'[mode=ind, takes=base] | 'will'[mode=ind, takes=base]
             | 'has'[mode=ind, agr=3sg, takes=ppart] | 'have'[mode=ind, agr=other, takes=ppart]
             | 'have'[mode=base, takes=ppart]

name -> 'Srini'[agr=3sg, -wh] | 'Beth'[agr=3sg, -wh] | 'Elmo'[agr=3sg, -wh] | 'Muriel'[agr=3sg, -wh]
      | 'Clove'[agr=3sg, -wh] | 'Herbert'[agr=3sg, -wh] | 'who'[agr=3sg, +wh] | 'what'[agr=3sg, +wh]
      | 'he'[agr=3sg, case=nom, -wh] | 'she'[agr=3sg, case=nom, -wh]
      | 'they'[agr=other, case=nom, -wh]
      | 'him'[case=acc, -wh] | 'her'[case=acc, -wh] | 'them'[case=acc, -wh]

noun -> /singular[agr=3sg, -det] | /plural[agr=other] | 'ice'[agr=3sg]

determiner -> 'the' | 'a'[agr=3sg]
relative   -> 'who' | 'that' | 'which'
that       -> 'that'

%family prepositions pp pp_on_verb pp_on_noun
%family adjectives predicate attribute
prepositions -> 'at' | 'on' | 'in'
adjectives   -> 'terrible' | 'angry' | 'furious' | 'livid'
conjunction  -> 'and' | 'or'
comparative  -> 'more' 'than' | 'less' 'than'

%form 'aardvark' -> /singular
%form 'aardvarks' -> /plural
%form 'book' -> /singular
%form 'books' -> /plural
%form 'bookstore' -> /singular
%form 'bookstores' -> /plural
%form 'elephant' -> /singular
%form 'elephants' -> /plural
%form 'emu' -> /singular
%form 'emus' -> /plural
%form 'frisbee' -> /singular
%form 'frisbees' -> /plural
%form 'man' -> /singular
%form 'men' -> /plural
%form 'panda' -> /singular
%form 'pandas' -> /plural
%form 'sun' -> /singular
%form 'suns' -> /plural
%form 'table' -> /singular
%form 'tables' -> /plural

%form 'borrow' -> lemma:'borrow'[mode=base] | lemma:'borrow'[mode=ind, agr=other]
%form 'borrows' -> lemma:'borrow'[mode=ind, agr=3sg]
%form 'borrowed' -> lemma:'borrow'[mode=ind] | lemma:'borrow'[mode=ppart]
%form 'buy' -> lemma:'buy'[mode=base] | lemma:'buy'[mode=ind, agr=other]
%form 'buys' -> lemma:'buy'[mode=ind, agr=3sg]
%form 'bought' -> lemma:'buy'[mode=ind] | lemma:'buy'[mode=ppart]
%form 'catch' -> lemma:'catch'[mode=base] | lemma:'catch'[mode=ind, agr=other]
%form 'catches' -> lemma:'catch'[mode=ind, agr=3sg]
%form 'caught' -> lemma:'catch'[mode=ind] | lemma:'catch'[mode=ppart]
%form 'give' -> lemma:'give'[mode=base] | lemma:'give'[mode=ind, agr=other]
%form 'gives' -> lemma:'give'[mode=ind, agr=3sg]
%form 'gave' -> lemma:'give'[mode=ind]
%form 'given' -> lemma:'give'[mode=ppart]
%form 'hear' -> lemma:'hear'[mode=base] | lemma:'hear'[mode=ind, agr=other]
%form 'hears' -> lemma:'hear'[mode=ind, agr=3sg]
%form 'heard' -> lemma:'hear'[mode=ind] | lemma:'hear'[mode=ppart]
%form 'hope' -> lemma:'hope'[mode=base] | lemma:'hope'[mode=ind, agr=other]
%form 'hopes' -> lemma:'hope'[mode=ind, agr=3sg]
%form 'hoped' -> lemma:'hope'[mode=ind] | lemma:'hope'[mode=ppart]
%form 'like' -> lemma:'like'[mode=base] | lemma:'like'[mode=ind, agr=other]
%form 'likes' -> lemma:'like'[mode=ind, agr=3sg]
%form 'liked' -> lemma:'like'[mode=ind] | lemma:'like'[mode=ppart]
%form 'melt' -> lemma:'melt'[mode=base] | lemma:'melt'[mode=ind, agr=other]
%form 'melts' -> lemma:'melt'[mode=ind, agr=3sg]
%form 'melted' -> lemma:'melt'[mode=ind] | lemma:'melt'[mode=ppart]
%form 'put' -> lemma:'put'[mode=base] | lemma:'put'[mode=ind] | lemma:'put'[mode=ppart]
%form 'puts' -> lemma:'put'[mode=ind, agr=3sg]
%form 'say' -> lemma:'say'[mode=base] | lemma:'say'[mode=ind, agr=other]
%form 'says' -> lemma:'say'[mode=ind, agr=3sg]
%form 'said' -> lemma:'say'[mode=ind] | lemma:'say'[mode=ppart]
%form 'sleep' -> lemma:'sleep'[mode=base] | lemma:'sleep'[mode=ind, agr=other]
%form 'sleeps' -> lemma:'sleep'[mode=ind, agr=3sg]
%form 'slept' -> lemma:'sleep'[mode=ind] | lemma:'sleep'[mode=ppart]
%form 'smell' -> lemma:'smell'[mode=base] | lemma:'smell'[mode=ind, agr=other]
%form 'smells' -> lemma:'smell'[mode=ind, agr=3sg]
%form 'smelled' -> lemma:'smell'[mode=ind] | lemma:'smell'[mode=ppart]
%form 'think' -> lemma:'think'[mode=base] | lemma:'think'[mode=ind, agr=other]
%form 'thinks' -> lemma:'think'[mode=ind, agr=3sg]
%form 'thought' -> lemma:'think'[mode=ind] | lemma:'think'[mode=ppart]
%form 'win' -> lemma:'win'[mode=base] | lemma:'win'[mode=ind, agr=other]
%form 'wins' -> lemma:'win'[mode=ind, agr=3sg]
%form 'won' -> lemma:'win'[mode=ind] | lemma:'win'[mode=ppart]
%form 'be' -> lemma:'be'[mode=base]
%form 'is' -> lemma:'be'[mode=ind, agr=3sg]
%form 'are' -> lemma:'be'[mode=ind, agr=other]
%form 'been' -> lemma:'be'[mode=ppart]
