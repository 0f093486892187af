"""Linear indexed grammars, and the formalisms that are read as such."""
