"""The versions of the packages that this process has loaded."""

import sys
from importlib import metadata

from packaging.utils import canonicalize_name


def loaded() -> list[str]:
    """As lines for pip. tacbook itself is kept whole in a record."""
    owners = metadata.packages_distributions()
    tops = {name.partition(".")[0] for name in list(sys.modules)}
    names = {canonicalize_name(each) for top in tops for each in owners.get(top, ()) if each}
    return [f"{name}=={metadata.version(name)}" for name in sorted(names) if name != "tacbook"]
