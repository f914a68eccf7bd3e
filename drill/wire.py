"""A loopback cable to a database server, which can be cut so that nothing at all comes back."""

import socket
import threading
from contextlib import suppress

#: The kernel drops, unacknowledged, each packet whose time to live is under this option's value.
IP_MINTTL = 21
#: Packets set out with 64.
UNREACHED_TTL = 255


class Wire:
    def __init__(self, unix_socket: str) -> None:
        self._target = unix_socket
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self._listener.getsockname()[1]
        self._ends = [self._listener]
        self._cut = False
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self) -> None:
        self._cut = True
        self._listener.setsockopt(socket.IPPROTO_IP, IP_MINTTL, UNREACHED_TTL)
        for end in self._ends[1:]:
            with suppress(OSError):  # it has just closed
                end.setsockopt(socket.IPPROTO_IP, IP_MINTTL, UNREACHED_TTL)

    def mend(self) -> None:
        self._cut = False
        self._listener.setsockopt(socket.IPPROTO_IP, IP_MINTTL, 0)

    def close(self) -> None:
        for end in self._ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                near.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._ends.append(near)
                threading.Thread(target=self._join, args=[near], daemon=True).start()

    def _join(self, near: socket.socket) -> None:
        with socket.socket(socket.AF_UNIX) as far:
            if far.connect_ex(self._target) == 0:
                threading.Thread(target=self._pass, args=[near, far], daemon=True).start()
                self._pass(far, near)
        if not self._cut:
            self._ends.remove(near)
            with near, suppress(OSError):
                near.shutdown(socket.SHUT_RDWR)

    def _pass(self, source: socket.socket, sink: socket.socket) -> None:
        with suppress(OSError):
            while (data := source.recv(1 << 16)) and not self._cut:
                sink.sendall(data)
            if not self._cut:
                sink.shutdown(socket.SHUT_WR)
