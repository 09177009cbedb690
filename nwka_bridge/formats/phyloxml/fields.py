"""Which of PhyloXML's own elements is which attribute, for both reading and writing."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any, NamedTuple

from ..structured.xml_values import escaped, typed_text

# A clade may have several of each. The keys of the second end in 2: `accession2`.
REPEATABLE = ("taxonomy", "sequence", "distribution", "reference")
# Beside a property's `ref`, `datatype` and `applies_to`, a key's declaration may have:
CONFIDENCE = "confidence"  # The type of a confidence of the whole tree.
ELEMENT = "element"  # The element that held it, if the two schemas do not both allow that.
_TOKEN = r"\S+(?: \S+)*"


class Field(NamedTuple):
    """`path` leads from the clade, and `@` marks an XML attribute.

    The element is written for a value whose text `fits` the schemas of both PhyloXML 1.10 and
    1.20; any other is a property. `needs` are the keys without which it may not be written.
    """

    key: str
    path: str
    datatype: str = "string"
    fits: str | None = _TOKEN
    needs: tuple[str, ...] = ()
    many: bool = False

    def markup(self, value: Any) -> str:
        """The value as this field's content, or "" if it does not fit."""
        if self.datatype == "colour":
            parts = _colour_parts(value)
            return "<red>{}</red><green>{}</green><blue>{}</blue>".format(*parts) if parts else ""
        datatype, text = typed_text(value) or ("", "")
        fits = datatype == f"xsd:{self.datatype}" and self.fits and re.fullmatch(self.fits, text)
        return escaped(text) if fits else ""


def is_token(value: Any) -> bool:
    """Whether this is text that an element or an XML attribute gives back unchanged."""
    return bool(Field("", "").markup(value))


def token(text: str) -> str:
    """The text without the line breaks and margins that an XML editor adds."""
    return " ".join(filter(None, (line.strip(" \t") for line in re.split("[\r\n]", text))))


def _colour_parts(value: Any) -> list[int] | None:
    if isinstance(value, str) and re.fullmatch("#[0-9a-f]{6}", value, re.I):
        return list(bytes.fromhex(value[1:]))
    return None


_COUNT = "[0-9]+"
_DECIMAL = r"-?[0-9]+\.[0-9]+"
_RANK = (
    "(?:super|sub|infra)?(?:kingdom|phylum|division|class|legion|cohort|tribe)"
    "|(?:super|sub)?(?:order|family|species)|(?:sub)?(?:genus|variety|form)"
    "|domain|branch|microphylum|cultivar|strain|unknown|other"
)
_MOMENT = (
    r"[12][0-9]{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"  # 2020-01-31
    r"T(?:[01][0-9]|2[0-3])(?::[0-5][0-9]){2}(?:\.[0-9]+)?"  # T23:59:59.9
    r"(?:Z|[-+](?:0[0-9]|1[0-3]):[0-5][0-9])?"  # +01:00
)
_POINT = ("geodetic_datum", "latitude", "longitude")
_EVENT = "transfer|fusion|speciation_or_duplication|other|mixed|unassigned"

# In the schema's order. An XML attribute follows its element's own text.
CLADE_FIELDS = (
    Field("collapse", "@collapse", "boolean", None),
    Field("width", "width", "double"),
    Field("color", "color", "colour"),
    Field("node_id", "node_id", fits=None),  # Not in 1.20.
    Field("node_id_provider", "node_id/@provider", fits=None),
    Field("taxonomy_id", "taxonomy/id"),
    Field("taxonomy_provider", "taxonomy/id/@provider", needs=("taxonomy_id",)),
    Field("taxonomy_provider", "taxonomy/id/@type", fits=None),  # As early files have it.
    Field("code", "taxonomy/code", fits="[A-Z9][A-Z]{2}[A-Z0-9]{2}|RAT|PIG|PEA"),
    Field("scientific_name", "taxonomy/scientific_name"),
    Field("authority", "taxonomy/authority"),
    Field("common_names", "taxonomy/common_name", many=True),
    Field("synonyms", "taxonomy/synonym", many=True),
    Field("rank", "taxonomy/rank", fits=_RANK),
    Field("taxonomy_uri", "taxonomy/uri", fits=r"https?://[\w./?=&:~+-]+"),
    Field("sequence_type", "sequence/@type", fits="dna|rna|protein"),
    Field("sequence_symbol", "sequence/symbol", fits=r"\S{1,10}"),
    Field("accession", "sequence/accession", needs=("accession_source",)),
    Field("accession_source", "sequence/accession/@source", needs=("accession",)),
    Field("sequence_name", "sequence/name"),
    Field("gene_name", "sequence/gene_name", fits=None),
    Field("sequence_location", "sequence/location"),
    Field("mol_seq", "sequence/mol_seq", fits=r"[a-zA-Z.?*_-]+"),
    Field("is_aligned", "sequence/mol_seq/@is_aligned", "boolean", needs=("mol_seq",)),
    Field("sequence_uri", "sequence/uri", fits=r"https?://[\w./?=&:~+-]+"),
    Field("annotation_refs", "sequence/annotation/@ref", fits=None, many=True),
    Field("annotations", "sequence/annotation/desc", fits=None, many=True),
    Field("event_type", "events/type", fits=_EVENT),
    Field("duplications", "events/duplications", "integer", _COUNT),
    Field("speciations", "events/speciations", "integer", _COUNT),
    Field("losses", "events/losses", "integer", _COUNT),
    Field("characters_type", "binary_characters/@type"),
    *(
        Field(f"{state}_count", f"binary_characters/@{state}_count", "integer", _COUNT)
        for state in ("gained", "lost", "present", "absent")
    ),
    *(
        Field(f"characters_{state}", f"binary_characters/{state}/bc", many=True)
        for state in ("gained", "lost", "present", "absent")
    ),
    Field("distribution", "distribution/desc"),
    Field("geodetic_datum", "distribution/point/@geodetic_datum", needs=_POINT),
    Field("altitude_unit", "distribution/point/@alt_unit", needs=_POINT),
    Field("latitude", "distribution/point/lat", "double", _DECIMAL, _POINT),
    Field("longitude", "distribution/point/long", "double", _DECIMAL, _POINT),
    Field("altitude", "distribution/point/alt", "double", _DECIMAL, _POINT),
    Field("date_unit", "date/@unit"),
    Field("date_desc", "date/desc"),
    Field("date_value", "date/value", "double", _DECIMAL),
    Field("date_minimum", "date/minimum", "double", _DECIMAL),
    Field("date_maximum", "date/maximum", "double", _DECIMAL),
    Field("reference_doi", "reference/@doi", fits=r"[a-zA-Z0-9_.]+/[a-zA-Z0-9_.]+"),
    Field("reference", "reference/desc"),
)
TREE_FIELDS = (
    Field("rerootable", "@rerootable", "boolean"),
    Field("branch_length_unit", "@branch_length_unit"),
    Field("type", "@type"),
    Field("id", "id"),
    Field("id_provider", "id/@provider", needs=("id",)),
    Field("description", "description"),
    Field("date", "date", fits=_MOMENT),
)


@lru_cache(maxsize=256)
def further_fields(element: str, number: int) -> tuple[Field, ...]:
    """The fields of a clade's second, third or later `element`, one of `REPEATABLE`."""
    return tuple(
        field._replace(key=f"{field.key}{number}", needs=tuple(f"{k}{number}" for k in field.needs))
        for field in CLADE_FIELDS
        if field.path.startswith(f"{element}/")
    )
