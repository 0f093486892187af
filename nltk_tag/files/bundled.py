"""The grammars and models that come with the package, by name."""

from importlib import resources

MODEL_FORMAT = "tagmodel"
MODELS = "es", "es-trf", "en-sm", "en-trf"

_EQUIVALENT_FORMATS = "tag", "lig", "ccg", "hg", "rms", "rcg", "ccfg", "2lg"
BUNDLED = {
    **{name: f"{name}.{MODEL_FORMAT}" for name in MODELS},
    "es-dcg": "es-dcg.dcg",
    "en": "en.tag",
    "en-gpsg": "en.gpsg",
    "en-es": "en-es.stag",
    **{name: name for name in map("cross-serial.{}".format, _EQUIVALENT_FORMATS)},
}
"""The file in `nltk_tag/data` that each name stands for."""


def read_bundled(name: str) -> bytes:
    return (resources.files("nltk_tag") / "data" / BUNDLED[name]).read_bytes()
