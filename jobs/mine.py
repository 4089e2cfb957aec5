"""`crossnym mine` for spark-submit."""

import sys

from crossnym.cli.app import main

main(["mine", *sys.argv[1:]])
