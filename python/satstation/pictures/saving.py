"""Writes pictures, so that a reader never sees half of one."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..events import Event

_FAST_COMPRESSION = 1


def save_picture(pixels: np.ndarray, output_stem: Path, product: str, label: str | None = None) -> Event:
    """Writes grey, RGB or RGBA pixels as STEM-LABEL.png, and returns the `image` event."""
    from PIL import Image

    path = Path(f"{output_stem}-{label or product}.png")
    with replacing(path) as draft:
        Image.fromarray(pixels).save(draft, "PNG", compress_level=_FAST_COMPRESSION)
    return image_event(product, path)


def image_event(product: str, path: Path) -> Event:
    return {"type": "image", "product": product, "path": str(path)}


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write, which takes the place of `path` once it is whole."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}; choose another --out") from None
