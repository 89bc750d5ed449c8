"""The versions of the installed packages from which some modules come."""

from collections.abc import Iterable
from importlib import metadata

from packaging.utils import canonicalize_name


def versions_of(modules: Iterable[str]) -> dict[str, str]:
    """The version of each package that has one of these modules, in order of name."""
    owners = metadata.packages_distributions()
    names = {
        canonicalize_name(name) for module in modules for name in owners.get(module, ()) if name
    }
    return {name: metadata.version(name) for name in sorted(names)}
