"""The web server: the page, the state, and commands."""

import asyncio
import html
import json
import logging
import socket
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from aiohttp import web

from ..config.errors import InputError, without_folders
from ..config.size_limits import COMMAND_BYTES, ROUTE_BYTES
from ..daemon.service import Frame, obeyed
from ..ship.quality import Json
from . import manual
from .access import Access, refusal
from .edits.editor import Editor
from .loading import LoadingHandlers, Work
from .passage import PassageHandlers

_PAGE = Path(__file__).parent / "page"
_MOST_SCREENS = 50
_STALLED = 5.0  # s for a screen to take a frame
_PING_EVERY = 10.0  # s; a screen that does not answer in half of it is dropped
_UNSENT_BYTES = 200_000  # more would only let a frozen screen go unseen for longer
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; form-action 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}

Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]


class Controls(Protocol):
    """The live service, or a replay's player. Both raise InputError for what they refuse."""

    async def send_command(self, data: Any, origin: str) -> bool: ...
    def refuse(self, origin: str, reason: str) -> None: ...
    def soundings(self) -> Json: ...


class Trends(Protocol):
    """The live history, or a replay's player."""

    def trends(self, span: int) -> Json: ...
    def alerts(self) -> list[Json]: ...
    def timeline(self) -> Json: ...


class DisplayServer:
    """Call it with each frame. A screen gets only the newest, so a slow one holds nothing up."""

    def __init__(
        self,
        controls: Controls,
        history: Trends,
        access: Access,
        handlers: LoadingHandlers | None = None,
        passages: PassageHandlers | None = None,
        editor: Editor | None = None,
    ) -> None:
        self._controls, self._history, self._access = controls, history, access
        self._loading, self._passages, self._editor = handlers, passages, editor
        self._frame: Frame | None = None
        self.no_watch = ""  # why there will be no frame
        self._screens: dict[web.WebSocketResponse, asyncio.Event] = {}

    def __call__(self, frame: Frame) -> None:
        self._frame = frame
        for fresh in self._screens.values():
            fresh.set()

    async def serve(self, host: str, port: int, listening: Callable[[str], None]) -> None:
        """Until cancelled. `listening` is given the page's address."""
        app = web.Application(middlewares=[self._guard], client_max_size=COMMAND_BYTES)
        app.add_routes(
            [
                web.get("/", self._index),
                web.get("/api/state", self._state),
                web.get("/api/stream", self._stream),
                web.get("/api/trends", self._trends),
                web.get("/api/soundings", self._soundings),
                web.get("/api/alerts", self._alerts),
                web.get("/api/timeline", self._timeline),
                web.post("/api/commands", self._command),
                web.post("/api/token", self._token),
                *(self._edit_routes(self._editor) if self._editor else ()),
                *(self._loading_routes(self._loading) if self._loading else ()),
                *(self._passage_routes(self._passages) if self._passages else ()),
                *manual.routes(),
                web.static("/page", _PAGE),
            ]
        )
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.2)
        await runner.setup()
        try:
            await web.TCPSite(runner, host, port).start()
            shown = f"[{host}]" if ":" in host else host
            listening(f"http://{shown}:{runner.addresses[0][1]}/")
            await asyncio.Event().wait()
        finally:
            await runner.cleanup()
            if self._editor:
                await self._editor.close()

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        self._access.check_visit(request)
        response = await handler(request)
        if not response.prepared:
            for name, value in _HEADERS.items():
                response.headers.setdefault(name, value)
        return response

    async def _index(self, _: web.Request) -> web.StreamResponse:
        if not self.no_watch:
            return web.FileResponse(_PAGE / "index.html")
        why = f"<noscript>{html.escape(self.no_watch)}</noscript></body>"
        page = (_PAGE / "index.html").read_text(encoding="utf-8").replace("</body>", why)
        return web.Response(text=page, content_type="text/html")

    async def _state(self, _: web.Request) -> web.Response:
        if self.no_watch:
            return web.json_response(
                {"ok": False, "error": self.no_watch, "no_watch": True}, status=503
            )
        if self._frame is None:
            raise refusal(web.HTTPServiceUnavailable, "The watch is starting.")
        return web.json_response(text=self._frame.text)

    async def _trends(self, request: web.Request) -> web.Response:
        span = request.query.get("span_s", "3600")
        if not (span.isdecimal() and len(span) < 6 and 60 <= int(span) <= 86_400):
            raise refusal(web.HTTPBadRequest, "span_s is a whole number from 60 to 86400.")
        return web.json_response(self._history.trends(int(span)))

    async def _soundings(self, _: web.Request) -> web.Response:
        return web.json_response(self._controls.soundings())

    async def _alerts(self, _: web.Request) -> web.Response:
        return web.json_response({"history": self._history.alerts()})

    async def _timeline(self, _: web.Request) -> web.Response:
        return web.json_response(self._history.timeline())

    def _loading_routes(self, handlers: LoadingHandlers) -> list[web.RouteDef]:
        async def live(_: web.Request) -> web.Response:
            return await _answer(lambda: handlers.live().copy)

        return [web.get("/api/condition", live)]

    def _edit_routes(self, editor: Editor) -> list[web.RouteDef]:
        async def edit(request: web.Request) -> web.Response:
            return await _reply(editor.answer(await self._body(request), _origin(request)), 200)

        async def save(request: web.Request) -> web.Response:
            return await _reply(editor.save(await self._body(request)), 200)

        async def ballast(request: web.Request) -> web.Response:
            return await _reply(editor.ballast(await self._body(request)), 200)

        async def forecast(request: web.Request) -> web.Response:
            body = await self._body(request.clone(client_max_size=2 * ROUTE_BYTES))
            return await _reply(editor.keep_forecast(body), 200)

        return [
            web.post("/api/edit", edit),
            web.post("/api/forecasts", forecast),
            web.post("/api/conditions", save),
            web.post("/api/ballast", ballast),
        ]

    def _passage_routes(self, handlers: PassageHandlers) -> list[web.RouteDef]:
        async def plan(_: web.Request) -> web.Response:
            return await _answer(handlers.plan, refused=200)

        async def keep(request: web.Request) -> web.Response:
            body = await self._body(request.clone(client_max_size=2 * ROUTE_BYTES))
            return await _answer(partial(handlers.keep, body), refused=200)

        return [
            web.get("/api/passage", plan),
            web.post("/api/passages", keep),
        ]

    async def _body(self, request: web.Request) -> Any:
        self._access.check_command(request)
        try:
            return json.loads(await request.read())
        except (ValueError, RecursionError):
            raise refusal(web.HTTPBadRequest, "The body is not JSON.") from None
        except web.HTTPRequestEntityTooLarge:
            most = request.client_max_size
            text = json.dumps({"ok": False, "error": f"It is over the limit of {most:,} bytes."})
            raise web.HTTPRequestEntityTooLarge(
                most, most, text=text, content_type="application/json"
            ) from None

    async def _command(self, request: web.Request) -> web.Response:
        origin = _origin(request)
        try:
            data = await self._body(request)
        except web.HTTPError as refused:
            self._controls.refuse(origin, json.loads(refused.text or "")["error"])
            raise
        try:
            return web.json_response(obeyed(await self._controls.send_command(data, origin)))
        except InputError as error:
            return _refused(error, 400)

    async def _token(self, request: web.Request) -> web.Response:
        self._access.check_command(request)
        return web.json_response({"ok": True})

    async def _stream(self, request: web.Request) -> web.WebSocketResponse:
        if len(self._screens) >= _MOST_SCREENS:
            raise refusal(web.HTTPServiceUnavailable, "Too many screens are watching.")
        screen = web.WebSocketResponse(
            compress=False, max_msg_size=1024, timeout=0.2, heartbeat=_PING_EVERY
        )
        if sock := request.transport and request.transport.get_extra_info("socket"):
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _UNSENT_BYTES)
        await screen.prepare(request)
        self._screens[screen] = asyncio.Event()
        sender = asyncio.create_task(self._send(screen, request))
        try:
            async for _ in screen:
                pass
        finally:
            sender.cancel()
            del self._screens[screen]
            if screen.exception() and request.transport:
                request.transport.abort()  # closing it would wait for it to read
        return screen

    async def _send(self, screen: web.WebSocketResponse, request: web.Request) -> None:
        fresh = self._screens[screen]
        with suppress(ConnectionError, TimeoutError):
            while await fresh.wait():
                fresh.clear()
                async with asyncio.timeout(_STALLED):
                    await screen.send_str(self._frame.text if self._frame else "")
        if request.transport:
            request.transport.abort()


def _origin(request: web.Request) -> str:
    return f"display {request.remote}"


async def _answer(prepare: Callable[[], Work], refused: int = 400) -> web.Response:
    """The work itself is done off the loop, so that the watch never waits for it."""

    async def worked() -> Json:
        return await asyncio.to_thread(prepare())

    return await _reply(worked(), refused)


async def _reply(answer: Awaitable[Json], refused: int) -> web.Response:
    try:
        return web.json_response({"ok": True} | await answer)
    except InputError as error:
        return _refused(error, refused)
    except Exception:  # the page must be able to say so, and blank what it showed
        logging.getLogger("keelwatch").exception("the display's question failed")
        failed = {"ok": False, "error": "Keelwatch failed to work this out. Its journal says why."}
        return web.json_response(failed, status=500)


def _refused(error: InputError, status: int) -> web.Response:
    said = {"error": without_folders(str(error)), "key": without_folders(error.place)}
    return web.json_response({"ok": False} | said, status=status)
