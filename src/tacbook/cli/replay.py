"""The replay command, apart from the parsing of its arguments."""

import json
from collections.abc import Iterable
from pathlib import Path

from tacbook.analysis.replay import NO_RESPONSE
from tacbook.analysis.replaying import run_replay
from tacbook.cli.calc import changes_in
from tacbook.cli.file_output import print_or_save
from tacbook.cli.messages import tell, warn
from tacbook.cli.terminal import plain, print_table
from tacbook.report.plain_text import replay_rows
from tacbook.rules.calculating.calculation import Calculation


def print_replay(
    file: str,
    first: str | None,
    last: str | None,
    from_actual: bool,
    as_json: bool,
    settings: Iterable[str],
    save: Path | None = None,
) -> None:
    replay = run_replay(file, first, last, from_actual, changes_in(settings), tell)
    year_file = replay.year_file
    if as_json:
        print_or_save(json.dumps(replay.to_dict(), indent=2, allow_nan=False) + "\n", save)
        warn(replay.warnings)
        return
    for name, years in replay.years.items():
        calculation = Calculation(year_file.procedures[name], year_file.sections[name])
        whose = f" for {calculation.section.own_title}" if calculation.section.own_title else ""
        print(f"Replay of {calculation.procedure.title}{whose} ({year_file.status})")
        for limit in replay_rows.chief_limits(calculation, years):
            print(f"\n{limit.title}")
            print_table(replay_rows.course_rows(calculation, limit, years))
        others = replay_rows.other_rows(calculation, years)
        if others.rows:
            print("\nThe other limits")
            print_table(others)
        for sentence in replay_rows.remarks(calculation, years):
            print(plain(sentence))
        print()
    print(NO_RESPONSE)
    warn(replay.warnings)
