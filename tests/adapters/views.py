"""Each host's objects as plain data, and the same edits in each host's own words."""

from copy import deepcopy
from types import SimpleNamespace

from dendropy.dataio import nexusprocessing

# An older DendroPy passes a bracket's annotations through a set, so their order is chance.
KEEPS_ORDER = hasattr(nexusprocessing, "parse_comment_metadata_dendropy_v5_0_0")


def dendropy_view(tree):
    def item(x):
        annotations = [(a.name, a.value) for a in x.annotations]
        return x.label, annotations if KEEPS_ORDER else sorted(annotations, key=repr), x.comments

    nodes = [
        (len(n.child_nodes()), n.taxon and item(n.taxon), n.edge.length, n.edge.label, *item(n))
        for n in tree.preorder_node_iter()
    ]
    taxa = [taxon.label for taxon in tree.taxon_namespace]
    # DendroPy's own reader adds the brackets before `=` last.
    label, annotations, comments = item(tree)
    return tree.is_rooted, tree.weight, label, sorted(annotations), sorted(comments), taxa, nodes


def ete3_view(tree):
    return [
        (type(n), len(n.children), {key: getattr(n, key) for key in n.features})
        for n in tree.traverse("preorder")
    ]


def ete4_view(tree):
    return [
        (type(n), len(n.children), {k: v for k, v in n.props.items() if not k.startswith("_nwka")})
        for n in tree.traverse("preorder")
    ]


def biopython_view(tree):
    clades = [
        (type(c), len(c), c.name, c.branch_length, repr(c.confidence), c.comment)
        for c in tree.find_clades()
    ]
    return type(tree), tree.name, tree.rooted, tree.weight, clades


def _dendropy_set(node, key, value):
    node.annotations.drop(name=key)
    node.annotations.add_new(key, value)


EDITS = {
    "dendropy": SimpleNamespace(
        find=lambda t, name: t.find_node(lambda n: (n.taxon or n).label == name),
        rename=lambda n, name: setattr(n.taxon or n, "label", name),
        set_length=lambda n, length: setattr(n.edge, "length", length),
        get=lambda n, key: n.annotations.get_value(key),
        set=_dendropy_set,
        delete=lambda n, key: n.annotations.drop(name=key),
        add_child=lambda n, name: n.new_child(label=name),
        remove=lambda t, n: n.parent_node.remove_child(n),
        copy=lambda t: t.clone(2),
    ),
    "ete3": SimpleNamespace(
        find=lambda t, name: t & name,
        rename=lambda n, name: setattr(n, "name", name),
        set_length=lambda n, length: setattr(n, "dist", length),
        get=getattr,
        set=lambda n, key, value: n.add_feature(key, value),
        delete=lambda n, key: n.del_feature(key),
        add_child=lambda n, name: n.add_child(name=name),
        remove=lambda t, n: n.detach(),
        copy=lambda t: t.copy(),
    ),
    "ete4": SimpleNamespace(
        find=lambda t, name: t[name],
        rename=lambda n, name: setattr(n, "name", name),
        set_length=lambda n, length: setattr(n, "dist", length),
        get=lambda n, key: n.props[key],
        set=lambda n, key, value: n.add_prop(key, value),
        delete=lambda n, key: n.del_prop(key),
        add_child=lambda n, name: n.add_child(name=name),
        remove=lambda t, n: n.detach(),
        copy=lambda t: t.copy(),
    ),
    "biopython": SimpleNamespace(
        find=lambda t, name: t.find_any(name),
        rename=lambda n, name: setattr(n, "name", name),
        set_length=lambda n, length: setattr(n, "branch_length", length),
        get=lambda n, key: n.attributes[key],
        set=lambda n, key, value: n.attributes.update({key: value}),
        delete=lambda n, key: n.attributes.pop(key),
        add_child=lambda n, name: n.clades.append(type(n)(name=name)),
        remove=lambda t, n: t.get_path(n)[-2].clades.remove(n),
        copy=deepcopy,
    ),
    "skbio": SimpleNamespace(
        find=lambda t, name: next(n for n in t.preorder() if n.name == name),
        rename=lambda n, name: setattr(n, "name", name),
        set_length=lambda n, length: setattr(n, "length", length),
        get=lambda n, key: n.attributes[key],
        set=lambda n, key, value: n.attributes.update({key: value}),
        delete=lambda n, key: n.attributes.pop(key),
        add_child=lambda n, name: n.append(type(n)(name=name)),
        remove=lambda t, n: n.parent.remove(n),
        copy=lambda t: t.copy(),
    ),
}
