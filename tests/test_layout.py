"""What the main road loads."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import nltk_tag

PACKAGE = Path(nltk_tag.__file__).parent
PROGRAM = """
import json, sys, nltk_tag
list(nltk_tag.load_parser(sys.argv[1]).parse_text(sys.argv[2]))
print(json.dumps([getattr(module, "__file__", None) for module in sys.modules.values()]))
"""


@pytest.mark.parametrize(
    ("model", "text"), [("es", "El gato duerme."), ("en-sm", "Cats sleep."), ("en-md", "Hi.")]
)
def test_a_model_imports_no_formalism_and_under_8000_lines(model, text):
    files = json.loads(subprocess.check_output([sys.executable, "-c", PROGRAM, model, text]))
    paths = {Path(file) for file in files if file and file.endswith(".py")}
    ours = [path for path in paths if path.is_relative_to(PACKAGE)]
    folders = {path.relative_to(PACKAGE).parts[0] for path in ours}
    spared = {"formalisms", "parsing", "treebank", "display"}
    assert all((PACKAGE / name).is_dir() for name in spared)
    assert "model" in folders and not folders & spared
    assert sum(path.read_bytes().count(b"\n") for path in ours) < 8000
