"""One module per command, holding a function of the module's name. Heavy imports wait until it is called."""
