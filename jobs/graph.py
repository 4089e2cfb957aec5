"""`crossnym graph` for spark-submit."""

import sys

from crossnym.cli.app import main

main(["graph", *sys.argv[1:]])
