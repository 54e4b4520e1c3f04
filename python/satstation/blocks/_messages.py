"""Events as GNU Radio messages: a frame is a PDU, and any other event is a dictionary."""

from typing import Any

import pmt

from ..events import Event

IN, OUT = pmt.intern("in"), pmt.intern("out")


def is_pdu(message: Any) -> bool:
    return bool(pmt.is_pair(message) and pmt.is_u8vector(pmt.cdr(message)))


def pdu_bytes(pdu: Any) -> bytes:
    return bytes(pmt.u8vector_elements(pmt.cdr(pdu)))


def make_pdu(data: bytes, fields: Event | None = None) -> Any:
    return pmt.cons(pmt.to_pmt(fields or {}), pmt.init_u8vector(len(data), list(data)))


def to_event(message: Any) -> Event:
    if not is_pdu(message):
        return dict(pmt.to_python(message))
    return {"type": "frame", "hex": pdu_bytes(message).hex(), **(pmt.to_python(pmt.car(message)) or {})}


def to_message(event: Event) -> Any:
    if event["type"] != "frame":
        return pmt.to_pmt(event)
    fields = {key: value for key, value in event.items() if key not in ("type", "hex")}
    return make_pdu(bytes.fromhex(event["hex"]), fields)
