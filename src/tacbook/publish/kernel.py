"""ipykernel, started without what only a person at the keyboard needs."""

import gc
import sys
from typing import Any

if __name__ == "__main__":
    gc.set_threshold(500_000)  # most of a notebook's time goes on imports, which make no garbage
    modules: Any = sys.modules
    modules["debugpy"] = None  # ipykernel does without its debugger if that cannot be imported
    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()
