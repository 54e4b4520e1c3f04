"""Poses as Hamlib's rigctld, so that an outside tracker can tell us the frequency."""

import selectors
import socket
import threading
from collections.abc import Callable

from ..errors import DeviceError, InputError

_OK, _INVALID, _UNKNOWN = "RPRT 0", "RPRT -1", "RPRT -4"
_HIGHEST_HZ = 1e12
_MOST_CLIENTS = 32
_MOST_LINE_BYTES = 1024
_POLL_S = 0.1
# A lower-case letter reads what its capital sets.
_LETTERS = {
    "freq": "f",
    "split_freq": "i",
    "mode": "m",
    "split_mode": "x",
    "vfo": "v",
    "split_vfo": "s",
    "ptt": "t",
}
_LONG_NAMES = {f"\\get_{name}": letter for name, letter in _LETTERS.items()} | {
    f"\\set_{name}": letter.upper() for name, letter in _LETTERS.items()
}
_ANY_BAND = f"1 {_HIGHEST_HZ:.0f} 0x1ff -1 -1 0x3 0x1\n0 0 0 0 0 0 0"
_FIXED_REPLIES = {
    "\\chk_vfo": "0",
    "\\set_vfo_opt": _OK,
    "\\get_powerstat": "1",
    "\\get_lock_mode": f"0\n{_OK}",
    "AOS": _OK,
    "LOS": _OK,
    # Version, model and region; receive and transmit ranges; steps; filters; twelve abilities that we lack.
    "\\dump_state": "\n".join(["0\n2\n0", _ANY_BAND, _ANY_BAND, "0x1ff 1\n0 0", "0 0", *["0"] * 12]),
}


class RigctlDialogue:
    """The protocol. `on_frequency` gets each new frequency, and whether it is the uplink's."""

    def __init__(self, frequency_hz: float, on_frequency: Callable[[float, bool], None]) -> None:
        self._on_frequency = on_frequency
        start = f"{frequency_hz:.0f}"
        self._settings = {"f": [start], "i": [start], "m": ["FM", "15000"], "x": ["FM", "15000"]}
        self._settings |= {"v": ["VFOA"], "s": ["0", "VFOA"], "t": ["0"]}

    def answer(self, line: str) -> str | None:
        """The whole reply to a line that is not blank, or None to hang up."""
        command, *arguments = line.split()
        command = _LONG_NAMES.get(command, command)
        if command in ("q", "Q"):
            return None
        if command in self._settings:
            return "\n".join(self._settings[command])
        if command.lower() in self._settings:
            return self._set(command.lower(), arguments)
        return _FIXED_REPLIES.get(command, _UNKNOWN)

    def _set(self, letter: str, arguments: list[str]) -> str:
        count = len(self._settings[letter])
        if len(arguments) < count:
            return _INVALID
        values = arguments[-count:]  # some clients name a VFO first
        if letter in "fi":
            try:
                frequency_hz = float(values[0].replace(",", "."))
            except ValueError:
                return _INVALID
            if not 0 < frequency_hz <= _HIGHEST_HZ:
                return _INVALID
            self._on_frequency(frequency_hz, letter == "i")
            values = [f"{frequency_hz:.0f}"]
        self._settings[letter] = values
        return _OK


class RigctlService:
    """Listens from when it is made, answers between `start` and `close`, and never waits for a client."""

    def __init__(self, host: str, port: int, dialogue: RigctlDialogue) -> None:
        if not 0 <= port < 65536:
            raise InputError(f"{port} is not a port; choose one from 1024 to 65535")
        try:
            self._listener = socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            )
        except OSError as error:
            raise DeviceError(
                f"cannot listen on {host}:{port} ({error.strerror}); choose another port"
            ) from None
        self._listener.setblocking(False)
        self.port: int = self._listener.getsockname()[1]
        self._dialogue = dialogue
        self._pending: dict[socket.socket, bytes] = {}  # each client's unfinished line, the quietest first
        self._is_closing = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._is_closing.set()
        if self._thread.is_alive():
            self._thread.join()
        for connection in (self._listener, *self._pending):
            connection.close()

    def _serve(self) -> None:
        while not self._is_closing.is_set():
            with selectors.PollSelector() as selector:
                for connection in (self._listener, *self._pending):
                    selector.register(connection, selectors.EVENT_READ, connection)
                ready = [key.data for key, _ in selector.select(_POLL_S)]
            for client in ready:
                if client is not self._listener and not self._converse(client):
                    client.close()
            if self._listener in ready:
                self._accept()

    def _accept(self) -> None:
        try:
            client, _ = self._listener.accept()
        except OSError:
            return
        client.setblocking(False)
        self._pending[client] = b""
        if len(self._pending) > _MOST_CLIENTS:
            quietest = next(iter(self._pending))
            del self._pending[quietest]
            quietest.close()

    def _converse(self, client: socket.socket) -> bool:
        """False, with the client forgotten, when it leaves or does not read its replies."""
        pending = self._pending.pop(client)
        try:
            data = client.recv(4096)
            *lines, pending = (pending + data).replace(b"\r", b"\n").split(b"\n")
            for line in (line.decode("ascii", "ignore").strip() for line in lines):
                if not line:
                    continue
                if (reply := self._dialogue.answer(line)) is None:
                    return False
                client.sendall(f"{reply}\n".encode())
        except OSError:
            return False
        if data:
            self._pending[client] = pending[:_MOST_LINE_BYTES]
        return bool(data)
