from py4j.java_gateway import JavaPackage


def test_classes_and_their_methods_are_looked_up_once_but_fields_and_missing_classes_every_time(spark):
    jvm = spark.sparkContext._jvm
    system, locale = (getattr(jvm, name) for name in ("java.lang.System", "java.util.Locale"))
    assert getattr(jvm, "java.lang.System") is system
    assert system.lineSeparator is system.lineSeparator
    assert system.lineSeparator() == "\n"
    assert locale.FRENCH is not locale.FRENCH
    assert isinstance(missing := getattr(jvm, "no.such.Class"), JavaPackage)
    assert getattr(jvm, "no.such.Class") is not missing
