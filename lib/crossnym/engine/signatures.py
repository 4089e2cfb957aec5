"""The types of `derive` and `Run.stage`, by which mypy checks that each input fits the function that gets it.

An input may be lazy or not. Python's types cannot say that of any number of inputs, so each number is spelled out.
"""
# ruff: noqa: E501
# fmt: off

from collections.abc import Callable
from typing import Protocol, TypeAlias, TypeVar, overload

from crossnym.engine.lazy import Lazy

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")
D = TypeVar("D")
E = TypeVar("E")
F = TypeVar("F")
G = TypeVar("G")
H = TypeVar("H")
T = TypeVar("T")
Result = TypeVar("Result", covariant=True)
Given: TypeAlias = T | Lazy[T]


class Derive(Protocol):
    @overload
    def __call__(self, function: Callable[[A], T], a: Given[A], /) -> Lazy[T]: ...
    @overload
    def __call__(self, function: Callable[[A, B], T], a: Given[A], b: Given[B], /) -> Lazy[T]: ...
    @overload
    def __call__(self, function: Callable[[A, B, C], T], a: Given[A], b: Given[B], c: Given[C], /) -> Lazy[T]: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D], T], a: Given[A], b: Given[B], c: Given[C], d: Given[D], /) -> Lazy[T]: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D, E], T], a: Given[A], b: Given[B], c: Given[C], d: Given[D], e: Given[E], /) -> Lazy[T]: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D, E, F], T], a: Given[A], b: Given[B], c: Given[C], d: Given[D], e: Given[E], f: Given[F], /) -> Lazy[T]: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D, E, F, G], T], a: Given[A], b: Given[B], c: Given[C], d: Given[D], e: Given[E], f: Given[F], g: Given[G], /) -> Lazy[T]: ...


class WireStage(Protocol[Result]):
    @overload
    def __call__(self, function: Callable[[A], object], a: Given[A], /, *, label: str = "") -> Result: ...
    @overload
    def __call__(self, function: Callable[[A, B], object], a: Given[A], b: Given[B], /, *, label: str = "") -> Result: ...
    @overload
    def __call__(self, function: Callable[[A, B, C], object], a: Given[A], b: Given[B], c: Given[C], /, *, label: str = "") -> Result: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D], object], a: Given[A], b: Given[B], c: Given[C], d: Given[D], /, *, label: str = "") -> Result: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D, E], object], a: Given[A], b: Given[B], c: Given[C], d: Given[D], e: Given[E], /, *, label: str = "") -> Result: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D, E, F], object], a: Given[A], b: Given[B], c: Given[C], d: Given[D], e: Given[E], f: Given[F], /, *, label: str = "") -> Result: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D, E, F, G], object], a: Given[A], b: Given[B], c: Given[C], d: Given[D], e: Given[E], f: Given[F], g: Given[G], /, *, label: str = "") -> Result: ...
    @overload
    def __call__(self, function: Callable[[A, B, C, D, E, F, G, H], object], a: Given[A], b: Given[B], c: Given[C], d: Given[D], e: Given[E], f: Given[F], g: Given[G], h: Given[H], /, *, label: str = "") -> Result: ...
