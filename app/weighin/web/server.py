"""Running the application under uvicorn."""

import gc
import logging
import socket
import sys
from types import FrameType

import uvicorn
from fastapi import FastAPI

from weighin.errors import InputError
from weighin.settings import Settings
from weighin.web.app import create_app
from weighin.web.hosting import operating_system
from weighin.web.hosting.lan_notice import lan_notice
from weighin.web.hosting.local_network import Lan

log = logging.getLogger("weighin")


class _Server(uvicorn.Server):
    def __init__(self, app: FastAPI, settings: Settings) -> None:
        super().__init__(
            uvicorn.Config(
                app,
                loop=operating_system.EVENT_LOOP,
                log_config=None,
                access_log=False,  # it would hold secret links; the guard logs each request without them
                forwarded_allow_ips=settings.trusted_proxies,
                server_header=False,
                ws="none",
                timeout_keep_alive=75,
                timeout_graceful_shutdown=5,
            )
        )
        self._app = app

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._app.state.pulse.closing = True  # screens that wait for a change would hold up the shutdown
        super().handle_exit(sig, frame)


def run(settings: Settings, host: str, port: int, *, lan: bool = False) -> None:
    logging.basicConfig(
        format="%(asctime)s %(levelname)s %(name)s: %(message)s",
        level=logging.WARNING,
        handlers=[operating_system.log_handler()],
    )
    log.setLevel(settings.log_level.upper())
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    both = lan and host == "::" and socket.has_dualstack_ipv6()
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048, dualstack_ipv6=both)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port."
        ) from None
    # Connections inherit this. Without uvloop nothing else sets it, and replies would wait for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    operating_system.allow_many_connections()
    port = listener.getsockname()[1]
    network = Lan(host, port) if lan else None
    app = create_app(settings)
    app.state.lan = network
    log.info("studies are stored in %s", app.state.context.db.describe())
    shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    print(f"Weighin is at http://{shown}:{port}  (Ctrl+C stops it)", flush=True)
    if network:
        print(lan_notice(network, settings.public_url), flush=True)
    gc.freeze()  # all that is loaded by now stays, and looking through it again would pause every request
    # Nearly all that a request makes is freed without the collector, and a room that is waiting holds many
    # thousands of objects, which it would look through in the middle of each change of scene.
    gc.set_threshold(30_000)
    sys.setswitchinterval(0.001)  # a save gives up the interpreter at each query, and must soon get it back
    _Server(app, settings).run([listener])
