"""The seeded inputs of the benchmark."""

import random
from collections.abc import Callable

RANKS = ("species", "genus", "family", "order")
Label = Callable[[int], str]


def random_tree(
    chance: random.Random, tips: int, tip: Label, inner: Label, comma: str = ","
) -> str:
    pool = [tip(number) for number in range(1, tips + 1)]
    for number in range(tips + 1, 2 * tips):
        pair = []
        for _ in range(2):
            pick = chance.randrange(len(pool))
            pool[pick], pool[-1] = pool[-1], pool[pick]
            pair.append(pool.pop())
        pool.append(f"({comma.join(pair)}){inner(number)}")
    return pool[0] + ";"


def nexus(tips: int, trees: list[str]) -> str:
    labels = "\n".join(f"\t\ttaxon_{i}" for i in range(1, tips + 1))
    table = ",\n".join(f"\t\t{i} taxon_{i}" for i in range(1, tips + 1))
    body = "\n".join(f"tree STATE_{i * 1000} = [&R] {tree}" for i, tree in enumerate(trees))
    return (
        f"#NEXUS\nBegin taxa;\n\tDimensions ntax={tips};\n\tTaxlabels\n{labels}\n\t\t;\nEnd;\n"
        f"Begin trees;\n\tTranslate\n{table}\n\t\t;\n{body}\nEnd;"
    )


def plain(chance: random.Random, tips: int) -> str:
    return random_tree(
        chance,
        tips,
        lambda i: f"t{i}:{chance.random():.6f}",
        lambda _: f"{chance.randrange(101)}:{chance.random():.6f}",
    )


def taxonomy(chance: random.Random, tips: int) -> str:
    def node(number: int, extra: str = "") -> str:
        kmers = f"kmers_full={chance.randrange(10**7)}:kmers_reduced={chance.randrange(10**6)}"
        return f"{number}:1[&&NHX:rank={chance.choice(RANKS)}:{kmers}{extra}]"

    return random_tree(chance, tips, lambda i: node(i, f":fastapath=genomes/{i}.fa"), node)


def mcc(chance: random.Random, tips: int) -> str:
    draw = chance.random

    def node(extra: str = "") -> str:
        heights = f"height={draw()},height_95%_HPD={{{draw()},{draw()}}}"
        return f'[&{heights},rate={draw()},location="L{chance.randrange(20)}"{extra}]:{draw()}'

    tree = random_tree(
        chance, tips, lambda i: f"{i}{node()}", lambda _: node(f",posterior={draw()}")
    )
    return nexus(tips, [tree])


def posterior(chance: random.Random, trees: int) -> str:
    def node(label: object = "") -> str:
        return f"{label}[&rate={chance.random()}]:{chance.random()}"

    return nexus(200, [random_tree(chance, 200, node, lambda _: node()) for _ in range(trees)])


def gene_trees(chance: random.Random, trees: int) -> str:
    """Trees of 50 tips, one to a line, with IQ-TREE's two supports."""

    def tip(number: int) -> str:
        return f"t{number}:{chance.random():.8f}"

    def clade(_: int) -> str:
        return f"{chance.randrange(1001) / 10}/{chance.randrange(101)}:{chance.random():.8f}"

    return "".join(random_tree(chance, 50, tip, clade) + "\n" for _ in range(trees))


def ladder(chance: random.Random, depth: int) -> str:
    return "(" * depth + "t0:1" + "".join(f",t{i}:1):1" for i in range(1, depth + 1)) + ";"


# Each maker, and its size at scale 1: tips, trees or levels.
WORKLOADS = {
    "plain.nwk": (plain, 100_000),
    "taxonomy.nhx": (taxonomy, 50_000),
    "mcc.nex": (mcc, 5_000),
    "posterior.trees": (posterior, 200),
    "ladder.nwk": (ladder, 100_000),
}
# The value that is taken from every node of an annotated file.
KEYS = {"taxonomy.nhx": "rank", "mcc.nex": "rate", "posterior.trees": "rate"}


def workload_text(name: str, scale: float) -> str:
    make, size = WORKLOADS[name]
    return make(random.Random(1), max(2, int(size * scale))) + "\n"


# A tip's text and a clade's, from a number, a length and a percentage; and what parts siblings.
SHAPES = {
    "plain": ("t{0}:{1}", "{2}:{1}", ","),
    "IQ-TREE `95.2/100`": ("t{0}:{1}", "{3}/{2}:{1}", ","),
    "RAxML `:0.1[98]`": ("t{0}:{1}", ":{1}[{2}]", ","),
    "named clades": ("A/Perth/{0}/2009|x:{1}", "NODE_{0}:{1}", ","),
    "spaces and line breaks": ("t{0}: {1}", " : {1}", ",\n  "),
    "NHX": ("t{0}:{1}[&&NHX:S=s{2}]", "n{0}:{1}[&&NHX:D=N:B={2}]", ","),
}
SIZES = {12: 300, 500: 8, 10_000: 1}  # How many trees of each number of tips.


def shape_texts(shape: str, tips: int, count: int) -> list[str]:
    chance = random.Random(1)
    *templates, comma = SHAPES[shape]

    def filled(template: str) -> Label:
        return lambda number: template.format(
            number, f"{chance.random():.8f}", chance.randrange(101), chance.randrange(1001) / 10
        )

    return [random_tree(chance, tips, *map(filled, templates), comma) for _ in range(count)]
