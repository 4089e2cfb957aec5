"""The parts of Jiang et al.'s web mining: a transliteration generator, and candidates cut from snippets."""
