"""Corpus readers, head rules, grammar extraction and bracket scores."""
