"""Puts the files listed in bundled.txt into a wheel or an sdist, and nothing that lies beside them.

params/ and notebooks/ are where an analyst works, so they may hold confidential data.
"""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundledFiles(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # a checkout reads them where they are
            return
        folder = "tacbook/bundled/" if self.target_name == "wheel" else ""
        for name in Path(self.root, "src/tacbook/bundled.txt").read_text("utf-8").split():
            build_data["force_include"][name] = folder + name
