"""Elementary trees, lexicons and derivations."""
