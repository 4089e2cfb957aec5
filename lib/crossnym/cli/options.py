"""Options that several commands share."""

from typing import Annotated

from typer import Option

Out = Annotated[str, Option(metavar="DIR", help="The folder for the results.")]
Languages = Annotated[str, Option(metavar="XX-YY", help="Source and target codes.")]
Master = Annotated[str | None, Option(metavar="URL", help="Spark's master; all cores of this machine if not given.")]
Conf = Annotated[str | None, Option(metavar="FILE", help="A TOML file of settings.")]
Assignments = Annotated[list[str] | None, Option("--set", metavar="KEY=VALUE", help="A setting; may be repeated.")]
MethodName = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="fused (the default), holistic, e, ec, shao, you, mint, multi-feature, snippets or anchors.",
    ),
]
Force = Annotated[bool, Option("--force", help="Replace the file even if it is no earlier output of this kind.")]
