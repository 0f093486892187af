"""Evaluation and benchmark scripts. Run each as a module: `python -m corpora.spanish`."""
