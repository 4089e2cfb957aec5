"""Help that shows each argument under its own name, such as DIR, and not with its Python type."""

from typing import Any

from typer.core import TyperCommand


class PlainCommand(TyperCommand):
    """Typer writes `{DIR}` in the usage and `DIR <str>` below it, whatever the argument's `metavar` is.

    The context and the formatter are `Any`, as they are Click's in older releases of Typer and its own in newer ones.
    """

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(str(one.metavar) for one in self.params if one.param_type_name == "argument")]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                if parameter.param_type_name == "argument":
                    sections["Arguments"].append((str(parameter.metavar), record[1]))
                else:
                    sections["Options"].append(record)
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)
