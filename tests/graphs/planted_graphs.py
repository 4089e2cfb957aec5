"""Planted graphs, in which a few names agree and structure has to find the rest."""

import random

NAMED = [
    ("Martin Belinsky", "马丁·别林斯基"),
    ("Anna Karlova", "安娜·卡尔洛娃"),
    ("Peter Dolman", "彼得·多尔曼"),
    ("Victor Sanders", "维克托·桑德斯"),
    ("Glass Museum", "玻璃博物馆"),
    ("University of Bistrov", "比斯特罗夫大学"),
    ("Iceland", "冰岛"),
    ("Zyx 9", "ZYX-9"),
]
SIZE = 30


def write_graph(folder, prefix, names, edges):
    folder.mkdir()
    (folder / "entities.tsv").write_text(
        "id\tname\n" + "".join(f"{prefix}{key}\t{name}\n" for key, name in names.items()), "utf-8"
    )
    (folder / "edges.tsv").write_text("src\tdst\n" + "".join(f"{prefix}{a}\t{prefix}{b}\n" for a, b in edges))


def plant_graphs(home):
    """Source i is target 7i mod 30. Each side has an edge of its own, and the source an isolated entity."""
    rng = random.Random(1)
    edges = [(a, b) for a in range(SIZE) for b in range(a) if rng.random() < 0.3]
    names = NAMED + [("", "")] * (SIZE - len(NAMED))
    write_graph(home / "en", "e", dict(enumerate([*(name for name, _ in names), ""])), [*edges[1:], (0, 99)])
    moved = [(7 * a % SIZE, 7 * b % SIZE) for a, b in edges[:-1]]
    write_graph(home / "zh", "z", {7 * i % SIZE: name for i, (_, name) in enumerate(names)}, moved)
    (home / "words.tsv").write_text("glass\t玻璃\nmuseum\t博物馆\nuniversity\t大学\nIceland\t冰岛\n", "utf-8")
    return home
