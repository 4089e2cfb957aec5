"""Chinese names: the tagger's mentions, and strings that sound foreign, end like a name or stand where names do."""
