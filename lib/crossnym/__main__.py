from crossnym.cli.app import main

main()
