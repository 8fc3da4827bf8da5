from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the corpora in ../shared")
    return folder


@pytest.fixture(scope="session")
def sample_train():
    from spacy_irex_ner.corpora import read_corpus

    return list(read_corpus(ROOT / "assets/sample/train.irex"))


@pytest.fixture(scope="session")
def sample_dev():
    from spacy_irex_ner.corpora import read_corpus

    return list(read_corpus(ROOT / "assets/sample/dev.irex"))
