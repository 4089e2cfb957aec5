"""Fewer round trips to the JVM, in a session of our own."""

from typing import Any

from py4j.java_gateway import JavaClass, JavaMember, JVMView


class _RememberingClass(JavaClass):
    def __getattr__(self, name: str) -> Any:
        if isinstance(found := super().__getattr__(name), JavaMember):  # a method; a field's value may change
            setattr(self, name, found)
        return found


class _RememberingView(JVMView):
    def __getattr__(self, name: str) -> Any:
        if isinstance(found := super().__getattr__(name), JavaClass):  # a class that is missing now may be added
            found.__class__ = _RememberingClass
            setattr(self, name, found)
        return found


def remember_classes(jvm: Any) -> None:
    """Look each class and static method up once. pyspark asks again for every column, and Java searches all jars."""
    if type(jvm) is JVMView:
        jvm.__class__ = _RememberingView
