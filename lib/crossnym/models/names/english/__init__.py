"""English names: the tagger's mentions and recurring capitalised phrases, settled by how the corpus writes them."""
