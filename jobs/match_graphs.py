"""`crossnym match-graphs` for spark-submit."""

import sys

from crossnym.cli.app import main

main(["match-graphs", *sys.argv[1:]])
