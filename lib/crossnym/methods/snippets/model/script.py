"""The characters of the transliterations that the paper looks for."""

HAN = "\u3400-\u9fff\U00020000-\U0003ffff"
DOT = "·"
