import pytest
from spark.support import ENVIRONMENT, SMALL_DRIVER

from spacy_irex_ner.cli import run
from spacy_irex_ner.errors import IrexError
from spacy_irex_ner.spark.functions import require_spark
from spacy_irex_ner.spark.session import check_java


@pytest.fixture(scope="session")
def has_spark():
    try:
        require_spark()
        check_java()
    except IrexError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="module")
def session(has_spark, root):
    """Starting Java is slow, so every test that needs a local session is in one module."""
    from pyspark import SparkContext
    from pyspark.sql import SparkSession

    with pytest.MonkeyPatch.context() as patch:
        for name, value in ENVIRONMENT.items():
            patch.setenv(name, value)
        config = SMALL_DRIVER | {"spark.executorEnv.PYTHONPATH": str(root / "tests")}
        session = SparkSession.builder.master("local[1]").config(map=config).getOrCreate()
    with session:
        yield session
    gateway, SparkContext._gateway, SparkContext._jvm = SparkContext._gateway, None, None
    gateway.shutdown()
    gateway.proc.stdin.close()
    gateway.proc.wait()


@pytest.fixture(scope="session")
def own_model(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    assert (
        run(["train", "irex_hmm", str(root / "assets/sample/train.irex"), "-o", str(folder)]) == 0
    )
    return folder


@pytest.fixture
def command(own_model, tmp_path, monkeypatch, capsys):
    """Runs `irex-ner` with the small model in an empty folder: its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        capsys.readouterr()
        status = run([*arguments, "-m", str(own_model)])
        return status, *capsys.readouterr()

    return command
