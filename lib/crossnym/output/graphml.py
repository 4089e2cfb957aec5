"""A graph as GraphML, which Gephi, Cytoscape, yEd and networkx read."""

import re
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import pyarrow as pa

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(path: Path, nodes: pa.Table, edges: pa.Table) -> None:
    """Write an undirected graph. `id`, `src` and `dst` hold numbers; each other column becomes an attribute."""
    nodes = nodes.append_column("label", nodes["name"])  # what Gephi draws
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
        for kind, table in (("node", nodes.drop_columns("id")), ("edge", edges.drop_columns(["src", "dst"]))):
            for field in table.schema:
                file.write(
                    f'<key id="{field.name}" for="{kind}" attr.name="{field.name}" attr.type="{_type(field)}"/>\n'
                )
        file.write('<graph edgedefault="undirected">\n')
        for node in nodes.to_pylist():
            file.write(f'<node id="{node.pop("id")}">{_data(node)}</node>\n')
        for edge in (edge for batch in edges.to_batches(50_000) for edge in batch.to_pylist()):
            file.write(f'<edge source="{edge.pop("src")}" target="{edge.pop("dst")}">{_data(edge)}</edge>\n')
        file.write("</graph>\n</graphml>\n")


def _type(field: pa.Field) -> str:
    return "long" if pa.types.is_integer(field.type) else "double" if pa.types.is_floating(field.type) else "string"


def _data(values: dict[str, Any]) -> str:
    texts = {key: escape(_NOT_XML.sub(" ", str(value))) for key, value in values.items() if value is not None}
    return "".join(f'<data key="{key}">{text}</data>' for key, text in texts.items())
