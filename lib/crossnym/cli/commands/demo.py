from pathlib import Path

from crossnym.cli.options import Assignments, Master, MethodName, Out

_DATA = Path(__file__).parent.parent / "data"


def demo(
    out: Out = "out/demo", method: MethodName = None, master: Master = None, assignments: Assignments = None
) -> None:
    """Mine the small, model-written corpus that comes with crossnym."""
    from crossnym.cli.mining import run_mining

    source, target = (f"file:{_DATA / f'demo.{code}.jsonl'}" for code in ("en", "zh"))
    run_mining(source, target, out, master, None, {"method": method}, assignments or [])
