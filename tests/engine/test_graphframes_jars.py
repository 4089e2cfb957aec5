"""The missing jars need a JVM of their own, as jars cannot be taken out of one again."""

import subprocess
import sys

import pytest

from crossnym.engine.graphframes_jars import coordinates

ABSENT = """
import functools, http.server, sys, threading
from crossnym.errors import SetupError
from crossnym.engine.graphframes_jars import load_graphframes
from crossnym.engine.session import spark_session

empty = functools.partial(http.server.SimpleHTTPRequestHandler, directory=sys.argv[1])
mirror = http.server.HTTPServer(("127.0.0.1", 0), empty)
threading.Thread(target=mirror.serve_forever, daemon=True).start()
with spark_session("local[1]") as spark:
    spark.sparkContext._jvm.System.setProperty("spark.jars.ivy", sys.argv[1])
    for jars in (sys.argv[1], f"http://127.0.0.1:{mirror.server_port}/"):
        try:
            load_graphframes(spark, jars)
        except SetupError as error:
            print(error)
"""


@pytest.mark.parametrize(
    ("spark_version", "scala", "build"), [("3.5.10", "2.12.18", "spark3_2.12"), ("4.0.1", "2.13.16", "spark4_2.13")]
)
def test_the_jars_suit_spark_and_scala(spark_version, scala, build):
    assert coordinates(spark_version, scala, "0.11.0") == [
        f"io.graphframes:graphframes-{build}:0.11.0",
        f"io.graphframes:graphframes-graphx-{build}:0.11.0",
    ]


def test_absence_is_one_line_with_the_coordinates_and_the_offline_route(own_spark, tmp_path):
    done = subprocess.run([sys.executable, "-c", ABSENT, tmp_path], capture_output=True, text=True, check=True)
    lines = done.stdout.splitlines()
    assert len(lines) == 2
    assert all("io.graphframes:graphframes-spark" in line and "--jars FOLDER" in line for line in lines)
    assert "/io/graphframes/" in done.stderr
