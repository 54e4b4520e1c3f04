"""What options, a header or a name say about a recording."""

from dataclasses import dataclass, fields
from datetime import datetime


@dataclass(frozen=True)
class Facts:
    """None is not known."""

    sample_rate: float | None = None
    center_hz: float | None = None
    start: datetime | None = None
    is_iq: bool | None = None
    raw_format: str | None = None  # how to read the file if it has no header

    def over(self, other: "Facts") -> "Facts":
        """These facts, with the gaps filled from `other`."""
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in fields(self))
        return Facts(*(theirs if ours is None else ours for ours, theirs in pairs))
