"""The versions of the packages that a notebook loaded."""

from collections.abc import Iterable

from tacbook.base.packages import versions_of


def pins(modules: Iterable[str]) -> list[str]:
    """A line for pip for each package that has one of these modules.

    tacbook is left out, since a record keeps the whole of it.
    """
    versions = versions_of(modules)
    return [f"{name}=={version}" for name, version in versions.items() if name != "tacbook"]
