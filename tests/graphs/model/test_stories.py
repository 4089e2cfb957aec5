import pyarrow as pa

from crossnym.graphs.model.stories import stories_of


def test_a_story_is_shared_only_if_both_sides_give_it_room():
    casts = {
        "even": ([100, 100], [200, 200]),
        "passing mention": ([300, 300], [1, 1]),
        "one name": ([10], [49, 49, 100]),
        "too small": ([190], [400]),
    }
    rows = [
        {"community": community, "side": side, "name": f"{community} {place}", "count": count}
        for community, cast in casts.items()
        for side, counts in zip(("source", "target"), cast, strict=True)
        for place, count in enumerate(counts)
    ]
    stories, nodes = stories_of(pa.Table.from_pylist(rows))
    assert stories.select(["story", "covered_by", "source_names", "source_share", "target_share"]).to_pydict() == {
        "story": [1, 2, 3],
        "covered_by": ["source", "both", "target"],
        "source_names": ["passing mention 0; passing mention 1", "even 0; even 1", "one name 0"],
        "source_share": [0.6, 0.2, 0.01],
        "target_share": [0.002, 0.4, 0.198],
    }
    assert nodes["story"].to_pylist() == [2] * 4 + [1] * 4 + [3] * 4 + [None] * 2
