"""The parameters with which a block names its satellite."""

from datetime import UTC, datetime
from pathlib import Path

from ..catalog import resolve_target
from ..catalog.satellite import Target
from ..orbit.elements import Elements, parse_elements


def target_of(elements: Elements | Path | str | None, sat: str, unix_s: float) -> Target:
    """`elements` may be a TLE's text or a file. `sat` chooses in the file, or else among those fetched."""
    if isinstance(elements, str) and "\n" in elements:
        elements = parse_elements(elements, "the block's elements")[0]
    if isinstance(elements, Elements):
        return Target(elements.name, elements)
    when = datetime.fromtimestamp(unix_s, UTC) if unix_s else None
    return resolve_target(sat or None, Path(elements).expanduser() if elements else None, when)
