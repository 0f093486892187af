% Model-written.
*ENTRY: drink
*CAT: v
*FAM: verb
*FILTERS: [voice = active, object = liquid]

*ENTRY: sit
*CAT: v
*FAM: particle
*COANCHORS:
Particle -> down/p

*ENTRY: cat
*CAT: n
*FAM: noun
*EQUATIONS:
anc -> kind = animal

*ENTRY: café
*CAT: n
*FAM: noun
*EQUATIONS:
anc -> kind = liquid
