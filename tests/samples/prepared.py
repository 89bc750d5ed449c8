"""An invented year whose surveys a script prepares, for tests to change."""

from pathlib import Path

from samples.herring import RULE
from support.files import write

# Each script doubles the index. So the mean of three surveys is 700 000 t for 2031, and 800 000 t
# for 2032, and the TAC is a tenth of that.
INDEX = "year,index\n2028,350000\n2029,410000\n2030,290000\n"
NEXT_ROW = "2031,500000\n"
PYTHON = """import csv, os
print("for", os.environ["TACBOOK_YEAR"], "as process", os.getpid())
with open("raw/index.csv") as source, open("scaled.csv", "w") as out:
    out.write("year,biomass_t\\n")
    for row in csv.DictReader(source):
        out.write(f"{row['year']},{2 * float(row['index'])}\\n")
"""
R = """index <- read.csv("raw/index.csv")
cat("for", Sys.getenv("TACBOOK_YEAR"), "\\n")
scaled <- data.frame(year = index$year, biomass_t = 2 * index$index)
write.csv(scaled, "scaled.csv", row.names = FALSE)
"""
STEP = "  - {run: scale.py, reads: [raw/index.csv], writes: [scaled.csv]}\n"


def prepared_year(steps=STEP, year=2031, folder=".", more="", script=PYTHON, name="scale.py"):
    """The year file, with its rule, its source and its script. No step has been run."""
    write(RULE, Path(folder, "herring.yml"))
    write(INDEX, Path(folder, "raw/index.csv"))
    write(script, Path(folder, name))
    section = "  procedure: herring.yml\n  previous_tac_t: 80000\n  surveys: scaled.csv\n"
    text = f"year: {year}\nstatus: illustrative\nprepare:\n{steps}herring:\n{section}{more}"
    return write(text, Path(folder, f"{year}.yml"))


def change(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    write(text.replace(old, new), path)


def append(path, text):
    write(Path(path).read_text("utf-8") + text, path)


def counting(script, tally):
    """A Python script that also adds a mark to a file outside its folder, each time it runs."""
    return f"open({str(Path(tally).absolute())!r}, 'a').write('x')\n{script}"
