import pickle

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from crossnym.kernels.strings import Places, Strings

TEXT = st.text("ab\n\0市𠀀", max_size=4)


@given(st.lists(TEXT))
def test_strings_read_as_the_list_that_they_were_made_of(listed):
    packed, places = pickle.loads(pickle.dumps(Strings(iter(listed)))), range(-len(listed), len(listed))
    assert list(packed) == listed
    assert [packed[at] for at in places] == packed.take(np.array(places, np.int64)) == listed * 2


@given(st.lists(TEXT, unique=True), st.lists(TEXT))
def test_places_are_those_of_the_list(listed, others):
    places, asked = pickle.loads(pickle.dumps(Places(listed))), listed + others
    assert list(map(places.of, asked)) == [listed.index(own) if own in listed else -1 for own in asked]
