"""Files and folders that tests write and compare."""

from pathlib import Path

from ruamel.yaml import YAML

ROOT = Path(__file__).parents[2]


def load_yaml(path):
    return YAML(typ="safe", pure=True).load(Path(path))


def write(text, name="year.yml"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path


def table_text(rows):
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    lines = [["year", *columns]]
    lines += [[year, *(row.get(column) for column in columns)] for year, row in rows.items()]
    return "".join(",".join("" if c is None else str(c) for c in line) + "\n" for line in lines)


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def differing_files(one, other):
    ours, theirs = contents(one), contents(other)
    return [name for name in {*ours, *theirs} if ours.get(name) != theirs.get(name)]
