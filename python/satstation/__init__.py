"""A satellite ground station for GNU Radio.

Names are imported on first use, so that commands with no flowgraph start without GNU Radio.
"""

from importlib import import_module
from pathlib import Path
from typing import Any

__version__ = "1.0.0"


def _python_blocks() -> list[str]:
    """Each module in blocks/ that has no leading underscore holds the public block of its name."""
    return [path.stem for path in (Path(__file__).parent / "blocks").glob("[a-z]*.py")]


def __getattr__(name: str) -> Any:
    if name in _python_blocks():
        return getattr(import_module(f".blocks.{name}", __name__), name)
    # `from . import module` asks here first, and must not load GNU Radio for that.
    if not (Path(__file__).parent / f"{name}.py").exists() and name in __dir__():
        return getattr(import_module("gnuradio._satstation"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    native = import_module("gnuradio._satstation")
    return sorted(_python_blocks() + [name for name in dir(native) if not name.startswith("_")])
