"""Trees and derivations as text."""
