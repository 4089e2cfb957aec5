import numpy as np
import pytest

from crossnym.linking.offsets import own_offsets


@pytest.mark.parametrize(
    ("title", "text", "normalised", "name", "expected"),
    [
        ("", "In Oslo.", "In Oslo.", "Oslo", (False, "Oslo")),
        ("Oslo wins", "A port.", "Oslo wins\nA port.", "Oslo", (True, "Oslo")),
        ("News", "  <b>In</b>   Os\u00adlo now.", "News\nIn Oslo now.", "Oslo", (False, "Os\u00adlo")),
    ],
)
def test_a_span_is_found_in_the_users_own_field(title, text, normalised, name, expected):
    at = normalised.index(name)
    in_title, start, end = (
        own[0] for own in own_offsets(title, text, normalised, np.array([at]), np.array([at + len(name)]))
    )
    assert (in_title, (title if in_title else text)[start:end]) == expected
