"""Which of PhyloXML's own elements is which attribute, for both reading and writing."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

JSON_PREFIX = "nwka_json"
SUPPORT_TYPE = "support_type"
UNKNOWN_TYPE = "unknown"


class Field(NamedTuple):
    """`path` leads from the clade, and `@` marks an XML attribute.

    The element is written for a value whose text `fits` the schema; any other is a property.
    `needs` is a key without which it may not be written.
    """

    key: str
    path: str
    datatype: str = "string"
    fits: str | None = r"\S+(?: \S+)*"
    needs: str | None = None
    many: bool = False


def token(text: str) -> str:
    """The text without the line breaks and margins that an XML editor adds."""
    return " ".join(filter(None, (line.strip(" \t") for line in re.split("[\r\n]", text))))


def colour_parts(value: Any) -> list[int] | None:
    if isinstance(value, str) and re.fullmatch("#[0-9a-f]{6}", value, re.I):
        return list(bytes.fromhex(value[1:]))
    return None


_COUNT = "[0-9]+"
_DECIMAL = r"-?[0-9]+\.[0-9]+"
_RANK = (
    "domain|(?:super|sub)?(?:kingdom|phylum|division|class|order|family|tribe|species)"
    "|(?:sub)?genus|infra(?:class|order)|variety|form|cultivar|strain|unknown|other"
)
_EVENT = "transfer|fusion|speciation_or_duplication|other|mixed|unassigned"

# In the schema's order. An XML attribute follows its element's own text.
CLADE_FIELDS = (
    Field("collapse", "@collapse", "boolean", None),
    Field("width", "width", "double"),
    Field("color", "color", "colour"),
    Field("node_id", "node_id"),
    Field("node_id_provider", "node_id/@provider", needs="node_id"),
    Field("taxonomy_id", "taxonomy/id"),
    Field("taxonomy_provider", "taxonomy/id/@provider", needs="taxonomy_id"),
    Field("taxonomy_provider", "taxonomy/id/@type", fits=None),  # As early files have it.
    Field("code", "taxonomy/code", fits="[A-Z0-9]{3,5}"),
    Field("scientific_name", "taxonomy/scientific_name"),
    Field("authority", "taxonomy/authority"),
    Field("common_names", "taxonomy/common_name", many=True),
    Field("synonyms", "taxonomy/synonym", many=True),
    Field("rank", "taxonomy/rank", fits=_RANK),
    Field("taxonomy_uri", "taxonomy/uri", fits=r"https?://[\w./?=&:~+-]+"),
    Field("sequence_type", "sequence/@type", fits="dna|rna|protein"),
    Field("sequence_symbol", "sequence/symbol", fits=r"\S{1,10}"),
    Field("accession", "sequence/accession", needs="accession_source"),
    Field("accession_source", "sequence/accession/@source", needs="accession"),
    Field("sequence_name", "sequence/name"),
    Field("gene_name", "sequence/gene_name", fits=None),
    Field("sequence_location", "sequence/location"),
    Field("mol_seq", "sequence/mol_seq", fits=r"[a-zA-Z.?*_-]+"),
    Field("is_aligned", "sequence/mol_seq/@is_aligned", "boolean", needs="mol_seq"),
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
    Field("geodetic_datum", "distribution/point/@geodetic_datum", fits=None),
    Field("altitude_unit", "distribution/point/@alt_unit", fits=None),
    Field("latitude", "distribution/point/lat", "double", None),
    Field("longitude", "distribution/point/long", "double", None),
    Field("altitude", "distribution/point/alt", "double", None),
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
    Field("id_provider", "id/@provider", needs="id"),
    Field("description", "description"),
    Field("date", "date", fits=None),
)
