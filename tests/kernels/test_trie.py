import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from crossnym.kernels.trie import Trie, claim, code_points

PIECE = st.text("a丙𠀀", min_size=1, max_size=3)


@given(st.lists(PIECE, min_size=1, max_size=20), st.lists(PIECE, unique=True))
def test_it_finds_every_string_that_is_made_of_whole_tokens(tokens, strings):
    ends = np.cumsum([len(token) for token in tokens])
    found = Trie(strings).find(code_points("".join(tokens)), np.append(0, ends[:-1]), ends)
    spans = {(a, b): "".join(tokens[a : b + 1]) for a in range(len(tokens)) for b in range(a, len(tokens))}
    assert found.T.tolist() == [[*span, strings.index(text)] for span, text in spans.items() if text in strings]


def test_a_span_loses_to_an_earlier_claim_on_any_of_its_tokens():
    taken = np.zeros(6, bool)
    won = claim(np.array([0, 1, 4]), np.array([1, 3, 4]), np.array([1, 0, 2]), taken)
    assert won.tolist() == [False, True, True]
    assert taken.tolist() == [False, True, True, True, True, False]
