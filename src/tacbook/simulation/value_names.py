"""How a study spells a value's name: the endings of a mass, and the parts of a dotted name."""

import re

from tacbook.rules.definition.value_keys import IN_KILOTONNES, IN_TONNES

T_PER_KT = 1000


def in_tonnes(name: str) -> str:
    """The key that gives a mass in tonnes."""
    return name + IN_TONNES


def in_kilotonnes(name: str) -> str:
    """The key that gives a mass in thousands of tonnes."""
    return name + IN_KILOTONNES


def mass_keys(name: str) -> dict[str, int]:
    """The keys under which a mass may be typed, each with the tonnes in its unit."""
    return {in_tonnes(name): 1, in_kilotonnes(name): T_PER_KT}


def without_tonnes(key: str) -> str:
    """The key without any ending _t. What is observed has no key in kt."""
    return key.removesuffix(IN_TONNES)


def without_mass_ending(key: str) -> str:
    """The key without any ending _t or _kt."""
    return re.sub(r"_k?t$", "", key)


def first_and_rest(dotted: str) -> tuple[str, str]:
    """A dotted name, split at its first dot: herring.risk gives herring and risk."""
    first, _, rest = dotted.partition(".")
    return first, rest
