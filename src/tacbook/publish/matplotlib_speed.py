"""Loading matplotlib without its help pages."""

from importlib import import_module


def load_without_help() -> None:
    """Half of its start-up is spent listing each class's properties, which only help() shows."""
    from matplotlib import artist

    class Uninquisitive(artist.ArtistInspector):
        def get_aliases(self) -> dict[str, set[str]]:
            return {}

        def get_setters(self) -> list[str]:
            return []

    inspector = artist.ArtistInspector
    artist.ArtistInspector = Uninquisitive  # type: ignore[misc]
    try:
        import_module("matplotlib.figure")
    finally:
        artist.ArtistInspector = inspector  # type: ignore[misc]
