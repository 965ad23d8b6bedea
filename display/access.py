"""Who may look, and who may command."""

import hmac
import ipaddress
import json
import socket
from collections.abc import Sequence
from urllib.parse import urlsplit

from aiohttp import web


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def refusal(status: type[web.HTTPError], reason: str) -> web.HTTPError:
    return status(text=json.dumps({"ok": False, "error": reason}), content_type="application/json")


class Access:
    def __init__(
        self, listen_host: str, names: Sequence[str] = (), token: str | None = None
    ) -> None:
        self._names = {n.lower() for n in ("localhost", socket.gethostname(), listen_host, *names)}
        self._token = token
        self._needs_token = token is not None or not is_loopback(listen_host)

    def check_visit(self, request: web.Request) -> None:
        """A foreign Host is how a hostile page reaches a local server by rebinding its name."""
        host = request.headers.get("Host", "")
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            name = ""
        address = request.transport and request.transport.get_extra_info("sockname")
        if name not in self._names and not (address and name == address[0]):
            reason = "This host name is not known. Add it to hosts in [display]."
            raise refusal(web.HTTPForbidden, reason)
        origin = request.headers.get("Origin")
        if origin is not None and origin.partition("://")[2].lower() != host.lower():
            raise refusal(web.HTTPForbidden, "Requests from another origin are refused.")

    def check_command(self, request: web.Request) -> None:
        # A form on another site can post text, but never JSON.
        if request.content_type != "application/json":
            raise refusal(web.HTTPUnsupportedMediaType, "Send Content-Type: application/json.")
        if not self._needs_token:
            return
        if self._token is None:
            reason = "Off loopback, commands need a token. Set token_file in [display]."
            raise refusal(web.HTTPForbidden, reason)
        given = request.headers.get("Authorization", "").removeprefix("Bearer ")
        if not hmac.compare_digest(given.encode(errors="replace"), self._token.encode()):
            raise refusal(web.HTTPUnauthorized, "This command needs the display's token.")
