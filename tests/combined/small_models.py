"""Random test models as files, with their rows and tuples by the words of the manual."""

from itertools import combinations, product
from pathlib import Path


class SmallModel:
    """A row or a tuple is a sorted tuple of (parameter, value)."""

    def __init__(self, case, random):
        self.is_tree = case["hidden"] == "abstract"
        levels = [2] * 5 if self.is_tree else random.choices([2, 2, 2, 3], k=random.randint(4, 5))
        self.values = {name: list("012"[:n]) for name, n in zip("abcde", levels, strict=False)}
        self.shown, self.strength = list(self.values), case["strength"]
        if case["hidden"]:
            self.values["x" if self.is_tree else "$x"] = ["0", "1"]
        for name in random.sample(self.shown, 2) if case["negative"] else []:
            self.values[name][-1] = "~" + self.values[name][-1]
        sizes = random.choices([2, 2, 3, 4], k=case["rules"])
        self.rules = [self.some_cells(random, size, self.values) for size in sizes]
        self.groups = []
        for _ in range(case["groups"]):
            members = sorted(random.sample(self.shown, random.randint(2, len(self.shown) - 1)))
            self.groups.append((members, random.randint(1, min(3, len(members)))))
        every = product(*([(name, v) for v in own] for name, own in sorted(self.values.items())))
        self.rows = [row for row in every if self.is_legal(row)]

    def some_cells(self, random, size, names):
        chosen = random.sample(list(names), min(size, len(names)))
        return tuple(sorted((name, random.choice(self.values[name])) for name in chosen))

    def is_legal(self, row):
        return negatives(row) <= 1 and not any(set(rule) <= set(row) for rule in self.rules)

    def completions(self, cells):
        return {row for row in self.rows if set(cells) <= set(row)}

    def nearest(self, cells):
        """The rows that an old one may become. A positive one stays so, unless only others fit it."""
        positive = {row for row in self.rows if not negatives(row) and not negatives(cells)}
        if fitting := self.completions(cells):
            return fitting & positive or fitting
        changes = {row: len(set(cells) - set(row)) for row in positive or self.rows}
        return {row for row in changes if changes[row] == min(changes.values())}

    def column_sets(self, *, set_ups):
        """With set-ups, no more of a group is combined than its own strength."""
        sets = set(combinations(self.shown, self.strength))
        for members, strength in self.groups:
            inside = {names: len(set(names) & set(members)) for names in sets}
            if set_ups:
                sets = {names for names in sets if inside[names] <= strength}
            elif strength < self.strength:
                sets = {names for names in sets if inside[names] < self.strength}
        return sets.union(*(combinations(members, size) for members, size in self.groups))

    def write(self):
        Path("model").write_text("\n".join(self._uvl() if self.is_tree else self._pict()) + "\n")

    def _uvl(self):
        yield from ("features", "\troot {abstract}", "\t\toptional")
        yield from (f"\t\t\t{name}{' {abstract}' * (name == 'x')}" for name in self.values)
        yield from ["constraints"] * bool(self.rules)
        for rule in self.rules:
            yield "\t" + " | ".join("!" * int(value) + name for name, value in rule)

    def _pict(self):
        yield from (f"{name}: {', '.join(values)}" for name, values in self.values.items())
        yield from (f"{{ {', '.join(members)} }} @ {size}" for members, size in self.groups)
        for rule in self.rules:
            yield " OR ".join(f"[{name}] <> {value.lstrip('~')}" for name, value in rule) + ";"

    def write_tests(self, file, tests, names=None):
        names = names or self.values
        rows = ([dict(cells).get(name, "") for name in names] for cells in tests)
        Path(file).write_text("".join(",".join(row) + "\n" for row in [names, *rows]))


def negatives(cells):
    return sum(value.startswith("~") for _, value in cells)


def tuples_in(cells, column_sets):
    """A row with a negative value tests only that."""
    own = dict(cells)
    found = (tuple((n, own[n]) for n in names) for names in column_sets if own.keys() >= {*names})
    return {some for some in found if negatives(some) == negatives(cells)}
