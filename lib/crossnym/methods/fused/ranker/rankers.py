"""The ranker: five small networks, and the weights that tell types and names. The shipped ones are in weights/.

`alone` judges by a pair's own evidence whether both names stand for one entity, and `whole_alone` whether the target
then renders the whole name. `supported` adds what its neighbours and topics say. `among_rivals` and `whole` correct
both answers by how the pair compares with its rivals.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from crossnym.errors import InputError, check_format
from crossnym.methods.fused.entities.types import TypeWeights
from crossnym.methods.fused.ranker.migration import from_version_2
from crossnym.methods.fused.ranker.network import Network

FORMAT_VERSION = 3
SHIPPED = Path(__file__).parent / "weights" / "ranker.json"
"""Not in `data`, which counts as code for every module here. A stage that uses a ranker is given it as an input."""
VARIANTS = SEEING, BLIND, LEARNING = "seeing", "blind", "learning"
"""The first two are for languages that bring a dictionary, and the last for those whose words a run learns."""
PULL_TO_SHIPPED = 20.0
"""How firmly the shipped weights hold against a user's labels."""


class Ranker(NamedTuple):
    alone: Network
    whole_alone: Network
    supported: Network
    among_rivals: Network
    whole: Network


@dataclass(frozen=True)
class Rankers:
    variants: Mapping[str, Ranker]
    types: TypeWeights
    names: TypeWeights
    """These tell a name from a common noun or a fragment."""

    @classmethod
    def load(cls, path: Path = SHIPPED) -> "Rankers":
        try:
            stored = json.loads(path.read_bytes())
            if stored["format_version"] == 2:
                stored = from_version_2(stored)
            check_format(path, stored["format_version"], FORMAT_VERSION)
            variants = {
                name: Ranker(**{role: Network.of(weights) for role, weights in networks.items()})
                for name, networks in stored["variants"].items()
            }
            return cls({name: variants[name] for name in VARIANTS}, dict(stored["types"]), dict(stored["names"]))
        except (ValueError, LookupError, TypeError, AttributeError):
            raise InputError(f"{path}: not a ranker. Make one with `crossnym train ranker`.") from None

    def to_json(self) -> str:
        variants = {
            name: {role: network.plain() for role, network in ranker._asdict().items()}
            for name, ranker in self.variants.items()
        }
        stored = {"format_version": FORMAT_VERSION, "variants": variants, "types": self.types, "names": self.names}
        return json.dumps(stored, ensure_ascii=False).replace("], ", "],\n") + "\n"

    @property
    def fingerprint(self) -> bytes:
        return self.to_json().encode()
