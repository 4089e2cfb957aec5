import pytest

from crossnym.corpus.run import Run
from crossnym.engine.workspace import Workspace
from crossnym.output.publish import publish
from crossnym.settings import Settings
from tests.output.sample import mined

EARLIER = """source\ttarget\tdecision\tcorrected_type
Bergen\t伯根\treject
Marta Dibelo\t卡米纳\treject
Bergen\t\t\tLOC
"""


@pytest.fixture(scope="session")
def published(spark, tmp_path_factory):
    """The folder of the sample run."""
    inputs, out = tmp_path_factory.mktemp("inputs"), tmp_path_factory.mktemp("published") / "a [1] b"
    (inputs / "gold.tsv").write_text("Dibelo\t迪贝洛\nKraków\t克拉考\nHalifax\t哈利法\nNull\t纳尔\n", "utf-8")
    (inputs / "earlier.tsv").write_text(EARLIER, "utf-8")
    settings = Settings(gold=str(inputs / "gold.tsv"), decisions=str(inputs / "earlier.tsv"))
    source = "s3a://AKIA:hunter2@bucket/en?token=hunter2"
    run = Run(Workspace(spark, str(out / "workspace")), source, spark.range(1), settings)
    run.counts["source"]["documents"], run.drops["target"]["repeated story"] = 1234, 19
    run.warn("<b>Few</b> names in https://me:hunter2@example.org/news.")
    run.signals = {"sound": "They <i>sound</i> alike."}
    publish(run, mined(spark), str(out))
    return out
