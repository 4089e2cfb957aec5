"""One module per `crossnym train` command, holding a function of the module's name."""
