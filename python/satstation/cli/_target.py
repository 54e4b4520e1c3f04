"""What --sat and --elements name."""

from datetime import datetime
from pathlib import Path

from ..catalog.satellite import Target

__all__ = ["Target", "resolve_target"]


def resolve_target(sat: str | None, elements_path: Path | None, when: datetime | None) -> Target:
    """With neither option the target is empty, and the catalogue is not even imported."""
    if sat is None and elements_path is None:
        return Target()

    from ..catalog import target

    return target.resolve_target(sat, elements_path, when)
