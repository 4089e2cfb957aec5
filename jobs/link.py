"""`crossnym link` for spark-submit."""

import sys

from crossnym.cli.app import main

main(["link", *sys.argv[1:]])
