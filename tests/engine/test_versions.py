from types import SimpleNamespace

import pytest

from crossnym.engine import graphframes_jars, versions
from crossnym.engine.versions import check_versions
from crossnym.errors import SetupError


@pytest.fixture(autouse=True)
def on_python_3_13(monkeypatch):
    monkeypatch.setattr(versions, "sys", SimpleNamespace(version_info=(3, 13, 5)))


def test_a_python_that_is_too_new_is_refused():
    check_versions("3.5.10", 17)
    versions.sys.version_info = (3, 14, 0)
    check_versions("4.3.0", 17)
    with pytest.raises(SetupError, match=r"does not work on Python 3\.14"):
        check_versions("3.5.10", 17)


def test_a_java_that_is_too_new_is_refused():
    check_versions("3.5.10", 17)
    check_versions("4.0.1", 21)
    with pytest.raises(SetupError, match="does not work on Java 21"):
        check_versions("3.5.10", 21)


def test_spark_3_without_distutils_is_refused(monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    check_versions("4.0.1", 17)
    with pytest.raises(SetupError, match="pip install setuptools"):
        check_versions("3.5.10", 17)


def test_spark_3_is_told_which_graphframes_has_a_jar_for_it(spark, tmp_path, monkeypatch):
    monkeypatch.setattr(type(spark), "version", property(lambda _: "3.5.10"))
    monkeypatch.setattr(graphframes_jars, "_installed_version", lambda: "0.12.3")
    monkeypatch.setattr(graphframes_jars, "_is_loaded", lambda _: False)
    with pytest.raises(SetupError, match=r"pip install graphframes-py==0\.11\.0$"):
        graphframes_jars.load_graphframes(spark, str(tmp_path))
