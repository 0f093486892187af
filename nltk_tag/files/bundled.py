"""The grammars and models that come with the package, by name."""

from importlib import resources
from typing import NamedTuple

MODEL_FORMAT = "tagmodel"


class BundledModel(NamedTuple):
    language: str
    about: str
    example: str
    """A sentence to try it on."""


MODELS = {
    "es": BundledModel("es", "Spanish model", "El gato de mi vecina duerme en el sofá."),
    "es-trf": BundledModel("es", "large Spanish model", "¿Dónde has puesto las llaves?"),
    "en-sm": BundledModel("en", "English model", "The committee approved the budget on Tuesday."),
    "en-md": BundledModel("en", "medium English model", "Book a table and text me the address."),
    "en-trf": BundledModel("en", "large English model", "Where did you put the keys?"),
}
"""Each is the file `nltk_tag/data/NAME.tagmodel`. A language's first model is its default."""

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
