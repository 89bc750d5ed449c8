"""The IPython extension that tacbook loads into the kernel of an analyst's notebook."""

import json
import os
import sys
import time
from pathlib import Path
from typing import Any

from tacbook.publish.running import listed_files
from tacbook.publish.running.failures import failing_lines
from tacbook.publish.running.whole_values import add_formatter
from tacbook.publish.workspace.processes import WORKSPACE_VARIABLE

# It names the file in which, after each cell, the kernel leaves what its outputs do not say.
STATE_VARIABLE = "TACBOOK_KERNEL_STATE"
_SECONDS_FOR_OUTPUT = 0.005


def load_ipython_extension(shell: Any) -> None:
    state_file = Path(os.environ[STATE_VARIABLE])

    def after_cell(result: Any) -> None:
        time.sleep(_SECONDS_FOR_OUTPUT)  # another thread passes on what a child process printed
        error = result.error_before_exec or result.error_in_exec
        state = {
            "modules": sorted({name.partition(".")[0] for name in list(sys.modules)}),
            "failing_lines": failing_lines(error, shell.user_ns) if error else [],
        }
        state_file.write_text(json.dumps(state), "utf-8")

    add_formatter(shell)
    shell.events.register("post_run_cell", after_cell)
    sys.path.insert(0, str(Path.cwd()))  # so that a listed module can be imported
    sys.dont_write_bytecode = True
    listed_files.refuse_others(Path(os.environ[WORKSPACE_VARIABLE]))
