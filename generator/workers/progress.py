"""How long runs tell what they are doing."""


class Progress:
    """Hears from a build, verification, publication or download. Override what you want to show."""

    def stage(self, name: str, total: int) -> None:
        """A stage of `total` steps begins."""

    def advance(self, steps: int) -> None:
        """That many more steps of the stage are done."""

    def note(self, text: str) -> None:
        """Something that the user should know."""
