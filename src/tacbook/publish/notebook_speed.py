"""Work that the notebooks' libraries can skip. None of it changes a notebook."""

from importlib import import_module


def skip_idle_work() -> None:
    import nbformat
    import papermill.execute

    # unused_modules leaves out the validator, but jupytext and papermill still call this.
    nbformat.validate = lambda *_, **__: None
    papermill.execute.write_ipynb = lambda *_: None  # it is given no file to write to
    _load_matplotlib_without_help()


def _load_matplotlib_without_help() -> None:
    """Half of its start-up is spent listing each class's properties, which only help() shows."""
    from matplotlib import artist

    class FindsNothing(artist.ArtistInspector):
        def get_aliases(self) -> dict[str, set[str]]:
            return {}

        def get_setters(self) -> list[str]:
            return []

    inspector = artist.ArtistInspector
    artist.ArtistInspector = FindsNothing  # type: ignore[misc]
    try:
        import_module("matplotlib.figure")
    finally:
        artist.ArtistInspector = inspector  # type: ignore[misc]
