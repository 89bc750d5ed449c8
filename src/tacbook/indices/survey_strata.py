"""The demersal surveys' strata, from Tables C1a and C1b of Ross-Gillespie et al."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StrataTable:
    """Areas in nm², by position and then depth band. None is a cell that the table leaves blank."""

    number: str
    position: str
    depth_bands: tuple[str, ...]
    areas: dict[str, tuple[float | None, ...]]

    @property
    def totals(self) -> dict[str, float]:
        """The whole area of each depth band."""
        totals = {}
        for column, band in enumerate(self.depth_bands):
            areas = [row[column] for row in self.areas.values()]
            totals[band] = round(sum(area for area in areas if area), 2)
        return totals


COASTS = {
    "west": StrataTable(
        "C1a",
        "Latitude",
        ("000-100", "101-200", "201-300", "301-400", "401-500"),
        {
            "28°30′–29°": (239.27, 312.53, 0, 0, 0),
            "29°–30°": (345.3, 4098.38, 447.49, 173.26, 252.3),
            "30°–31°": (687.55, 2301.22, 3150.3, 627.42, 404.82),
            "31°–32°": (None, 2080.96, 1535.9, 1121.03, 1016.07),
            "32°–33°": (814.69, 1302.36, 1306.45, 1585.85, 824.19),
            "33°–34°": (678.16, 860.71, 550.25, None, None),
            "34°–35°": (1244.8, 1366.69, 641.22, 709.32, 521.71),
            "35°–36°20′": (62.41, 1820.77, 896.65, None, None),
        },
    ),
    "south": StrataTable(
        "C1b",
        "Longitude",
        ("000-050", "051-100", "101-200", "201-500"),
        {
            "20°–21°": (303.57, 1804.2, 3750.72, 454.22),
            "21°–22°": (138.06, 1930.39, 3804.62, 839.05),
            "22°–23°": (230.39, 2080.29, 3389.52, 1206.37),
            "23°–24°": (100.36, 651.68, 1783.61, 533.91),
            "24°–25°": (183.39, 231.76, 1419.01, 347.78),
            "25°–26°": (330.65, 385.01, 978.24, 281.79),
            "26°–27°": (206.79, 512.61, 899.12, 164.97),
        },
    ),
}
