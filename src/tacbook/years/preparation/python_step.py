"""The program that runs a step's Python script, and notes what that loaded or failed to find.

It is run by its path and imports nothing of tacbook's, so it adds nothing to what is noted.
"""

import atexit
import runpy
import sys
import traceback
from pathlib import Path


def main(script: str, loaded: Path, missing: Path) -> None:
    at_the_start = set(sys.modules)

    def note_modules() -> None:
        names = {name.partition(".")[0] for name in set(sys.modules) - at_the_start}
        loaded.write_text("\n".join(sorted(names - sys.stdlib_module_names)), "utf-8")

    atexit.register(note_modules)
    sys.argv = [script]
    path = Path(script).absolute()
    sys.path.insert(0, str(path.parent))
    try:
        runpy.run_path(str(path), run_name="__main__")
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name and "." not in error.name:
            missing.write_text(error.name, "utf-8")
        frames = error.__traceback__
        while frames and frames.tb_frame.f_code.co_filename != str(path):
            frames = frames.tb_next  # the frames before the script's own would only mislead
        traceback.print_exception(type(error), error, frames)
        sys.exit(1)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
