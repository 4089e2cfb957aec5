#!/bin/sh
# Install crossnym and all that it needs except pyspark, for a machine that has the cluster's own Spark.
# Usage: cluster/install.sh PYTHON [WHEEL]
set -eu
python=${1:?name the Python to install into, such as .venv/bin/python}
"$python" -m pip install --no-deps "${2:-$(cd "$(dirname "$0")/.." && pwd)}"
"$python" -I -c '
from importlib.metadata import requires
print(*(line for line in requires("crossnym") if not line.startswith("pyspark")), sep="\n")
' | "$python" -m pip install --no-warn-conflicts -r /dev/stdin
