"""The Brown clusters of English words in spacy-lookups-data. A trainer copies them to its model."""

import gzip
import json
from collections.abc import Iterable
from functools import cache
from importlib import resources

import numpy as np

from spacy_irex_ner.errors import IrexError
from spacy_irex_ner.storage import PlainData
from spacy_irex_ner.text.hashing import look_up, pack_table, word_hashes
from spacy_irex_ner.text.thesaurus import Thesaurus, _class_names

_BROAD_BITS = 8


class BrownClusters(Thesaurus):
    """A leaf is a cluster, and its broad class is the start of its path in the cluster tree."""

    def leaves(self, words: Iterable[str]) -> np.ndarray:
        # Unlike chiVe, the clusters tell Bush from bush.
        return look_up(self.data["hashes"], self.data["leaves"], word_hashes(words))

    def leaf(self, word: str) -> int:
        return int(self.leaves([word])[0])


@cache
def read_brown_clusters() -> BrownClusters:
    try:
        source = resources.files("spacy_lookups_data") / "data" / "en_lexeme_cluster.json.gz"
    except ModuleNotFoundError:
        raise IrexError(
            "English word clusters come from spacy-lookups-data:"
            " install it, or train with clusters=false"
        ) from None
    # Words come by falling frequency. A path starts at its lowest bit, and 0 means no cluster.
    paths = {
        w: path for w, path in json.loads(gzip.decompress(source.read_bytes())).items() if path
    }
    leaf_of = _numbered(paths.values())
    broad_of = _numbered(path % (1 << _BROAD_BITS) for path in leaf_of)
    parents = [0, *(broad_of[path % (1 << _BROAD_BITS)] for path in leaf_of)]
    members = {word: leaf_of[path] for word, path in paths.items()}
    hashes, leaves = pack_table(members)
    data: PlainData = {
        "hashes": hashes,
        "leaves": leaves,
        "broad": np.array(parents, np.uint16),
        "leaf_names": _class_names(members.items(), len(leaf_of)),
        "broad_names": _class_names(((w, parents[n]) for w, n in members.items()), len(broad_of)),
    }
    return BrownClusters(data)


def _numbered(paths: Iterable[int]) -> dict[int, int]:
    return {path: number for number, path in enumerate(dict.fromkeys(paths), 1)}
