"""Writes `.tbi` files for the tests, from the format's description."""

import struct

_CHILDREN = {0: [0], 2: [1], 3: [2], 1: [3, 0], 4: [3, 1], 5: [3, 2]}
TREEVIEWER_SETTINGS = b"\0\0\0\x0b#TreeViewer\x02[]"


def integer(value):
    return bytes([value]) if value < 254 else b"\xfe" + struct.pack("<i", value)


def text(value):
    codes = [code for (code,) in struct.iter_unpack("<H", value.encode("utf-16-le"))]
    return listed(map(integer, codes))


def listed(items):
    items = list(items)
    return integer(len(items)) + b"".join(items)


def shape(counts):
    def packed(pairs):
        fours = (pairs[at : at + 4] for at in range(0, len(pairs), 4))
        return bytes(sum(pair << 2 * at for at, pair in enumerate(four)) for four in fours)

    data, pairs = b"", []
    for count in counts:
        pairs += _CHILDREN.get(count, [3, 3])
        if count not in _CHILDREN:
            data, pairs = data + packed(pairs) + integer(count), []
    return data + packed(pairs)


def _values(node):
    fields = {"Name": node.name, "Length": node.length, "Support": node.support}
    return {key: v for key, v in (fields | dict(node.attributes)).items() if v is not None}


def _keys(trees):
    values = (item for tree in trees for node in tree.nodes() for item in _values(node).items())
    return list(dict.fromkeys((key, 1 if isinstance(v, str) else 2) for key, v in values))


def _key_list(keys):
    return listed(text(key) + integer(kind) for key, kind in keys)


def encoded(trees, shared=True, extra=b"", as_in_r=False):
    """With `shared`, the names and the keys are listed once, in the header."""
    names = []
    for tree in trees:
        nodes = sorted(tree.nodes(), key=lambda node: as_in_r and node.is_tip)
        names += dict.fromkeys(n.name for n in nodes if n.name and n.name not in names)

    def entry(node, keys, key, value):
        start = integer(keys.index((key, 1 if isinstance(value, str) else 2)))
        if key == "Name" and shared:
            return start + integer(names.index(value) + (node.is_tip or not as_in_r))
        return start + (text(value) if isinstance(value, str) else struct.pack("<d", value))

    data = b"#TRE\3" + listed(map(text, names)) + _key_list(_keys(trees)) if shared else b"#TRE\0"
    addresses, all_keys = [], _keys(trees)
    for tree in trees:
        addresses.append(struct.pack("<q", len(data)))
        keys = all_keys if shared else _keys([tree])
        data += _key_list([] if shared else keys) + shape(len(n.children) for n in tree.nodes())
        data += b"".join(
            listed(entry(node, keys, *item) for item in _values(node).items())
            for node in tree.nodes()
        )
    data += extra
    return data + listed(addresses) + struct.pack("<q", len(data)) + b"END\xff"
