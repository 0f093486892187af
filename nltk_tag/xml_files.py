"""XML without entities: nothing is fetched, and nothing expands."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from nltk_tag.errors import InputError


def parse_xml(data: bytes, name: str) -> Element:
    def refuse_entity(entity: str, *_: object) -> None:
        where = f"{name}:{parser.CurrentLineNumber}"
        raise InputError(f"{where}: the entity {entity} is not read; write its text in its place")

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler, parser.buffer_text = builder.data, True
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(data.lstrip(b" \t\r\n"), True)
    except InputError:
        raise
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"{name} is not well-formed XML: {error}") from None
    return builder.close()
