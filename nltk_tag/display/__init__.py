"""Trees and derivations as text, SVG and HTML."""
