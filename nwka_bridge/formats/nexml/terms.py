"""The terms of other vocabularies, such as `dc:title`, for both reading and writing."""

from __future__ import annotations

import re

SUPPORT_TERMS = ("cdao:has_Support_Value", "obo:CDAO_0000214")
# What these prefixes stand for unless a file says otherwise.
USUAL_PREFIXES = {
    "nex": "http://www.nexml.org/2009",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "cdao": "http://purl.obolibrary.org/obo/cdao.owl#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "dwc": "http://rs.tdwg.org/dwc/terms/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
}
# A prefix of someone else's, and a name. DendroPy's prefix is dropped in reading, like ours.
OTHERS_TERM = re.compile(r"(?a)(?!nwka|dendropy:|xml)[A-Za-z_][\w.-]*:[A-Za-z_][\w.-]*")

# What a key's declaration may have:
TERM = "term"  # If it is not the key: `dc:subject2` is a second `dc:subject`.
ADDRESS = "xmlns"
DATATYPE = "datatype"  # Of text, such as `xsd:date`; or else `LINK`.
LINK = "link"
WAS_IN = "in"  # The edge, the taxon or the meta that held it.
