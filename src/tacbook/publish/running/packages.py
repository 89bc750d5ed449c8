"""The versions of the packages that a notebook loaded."""

from collections.abc import Iterable
from importlib import metadata

from packaging.utils import canonicalize_name


def pins(modules: Iterable[str]) -> list[str]:
    """A line for pip for each package that has one of these modules.

    tacbook is left out, since a record keeps the whole of it.
    """
    owners = metadata.packages_distributions()
    names = {
        canonicalize_name(name) for module in modules for name in owners.get(module, ()) if name
    }
    return [f"{name}=={metadata.version(name)}" for name in sorted(names) if name != "tacbook"]
