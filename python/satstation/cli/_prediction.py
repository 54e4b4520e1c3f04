"""What the commands that predict a pass share."""

from collections.abc import Callable
from datetime import UTC, datetime

import click

from ..errors import InputError
from ..orbit.site import Site
from ..units import parse_number
from . import _options


def between(lowest: float, highest: float) -> click.ParamType:
    """Unlike click's own range, this refuses NaN and takes prefixes such as k."""

    def parse(text: str) -> float:
        if not lowest <= (number := parse_number(text)) <= highest:
            raise InputError(f"{text!r} must be from {lowest:g} to {highest:g}")
        return number

    return _options.Parsed("number", parse)


def number_option(
    flag: str, name: str, limits: tuple[float, float], default: float | None, text: str
) -> Callable[[_options.Command], _options.Command]:
    return click.option(flag, name, type=between(*limits), default=default, show_default=True, help=text)


def required_site(site: Site | None) -> Site:
    if site is None:
        raise InputError("the station's place is not known; give --site LAT,LON or a locator")
    return site


def start_or_now(start: datetime | None) -> datetime:
    return start or datetime.now(UTC)


window = _options.together(
    _options.start,
    click.option(
        "--hours", type=_options.POSITIVE, default=24, show_default=True, help="How far to look ahead."
    ),
    number_option("--min-elevation", "min_elevation_deg", (-10, 90), 0, "The horizon, in degrees."),
)
