"""State and alerts to an MQTT broker, and commands from it where that is allowed."""

import asyncio
import json
import re
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import aiomqtt

from ...config.errors import InputError
from ...config.links import MqttOutput
from ...config.size_limits import MESSAGE_BYTES
from ...drivers.transports import mqtt
from ...drivers.transports.feed import LinkState, heed_cancel
from ..alerts import AlertView
from ..board import alert_json
from ..service import Frame, Service
from .publisher import Publisher
from .signalk import signalk_delta

_BACKLOG = 1_000  # changes held while the broker is away
_STATUS_EVERY = 900.0  # s


class MqttPublisher(Publisher):
    def __init__(self, link: MqttOutput, folder: Path, service: Service, state: LinkState) -> None:
        super().__init__(service, state)
        mqtt.credentials(link, folder)
        self._link, self._folder, self._service = link, folder, service
        self._prefix = link.prefix.rstrip("/")
        self._changes: deque[AlertView] = deque(maxlen=_BACKLOG)
        self._status_due = 0.0
        self._normal = service.watch.board.normal_views()

    def __call__(self, frame: Frame) -> None:
        self._changes += frame.changes
        super().__call__(frame)

    async def _connect(self) -> None:
        status = f"{self._prefix}/status"
        will = aiomqtt.Will(status, "offline", qos=1, retain=True)
        async with mqtt.client(self._link, self._folder, will) as broker:
            heed_cancel()
            try:
                async with asyncio.TaskGroup() as group:
                    group.create_task(self._publish(broker, status))
                    group.create_task(self._obey(broker, status))
            finally:
                # A clean goodbye cancels the will, so it must be said by hand.
                with suppress(aiomqtt.MqttError):
                    await broker.publish(status, "offline", qos=1, retain=True, timeout=1)

    async def _publish(self, broker: aiomqtt.Client, status: str) -> None:
        online = False
        self._notifications.restate()
        while True:
            heed_cancel()
            frame = await self._next_frame()
            changes = list(self._changes)
            # The broker may hold alerts from before, so a new connection restates every one.
            views = changes if online else [*changes, *self._everything(frame)]
            self._changes.clear()
            try:
                for view in views:
                    payload = json.dumps(alert_json(view))
                    await broker.publish(self._topic(view), payload, qos=1, retain=True)
                    changes = changes[1:]
            finally:
                self._changes.extendleft(reversed(changes))
            await broker.publish(f"{self._prefix}/state", frame.text, qos=1, retain=True)
            if self._link.signalk_topic:
                delta = signalk_delta(frame.snapshot, self._notifications.due())
                await broker.publish(self._link.signalk_topic, json.dumps(delta))
            # Seldom, since a bridge may be carrying it over a satellite link.
            if (now := time.monotonic()) >= self._status_due or not online:
                self._status_due = now + _STATUS_EVERY
                await broker.publish(status, "online", retain=True)
            self._state.up()
            online = True

    def _everything(self, frame: Frame) -> Iterator[AlertView]:
        listed = {self._topic(view): view for view in frame.alerts}
        return (listed.get(self._topic(view), view) for view in self._normal)

    def _topic(self, view: AlertView) -> str:
        instance = re.sub(r"[^\w.-]+", "_", view.instance)
        return f"{self._prefix}/alerts/{view.kind.key}/{instance}".rstrip("/")

    async def _obey(self, broker: aiomqtt.Client, status: str) -> None:
        """It ends, with an error, when the connection does."""
        topic = f"{self._prefix}/commands"
        await broker.subscribe(status)
        if self._link.commands:
            await broker.subscribe(topic, qos=1)
        heed_cancel()
        async for message in broker.messages:
            if message.topic.value == status:
                if message.payload != b"online":  # an earlier connection's will, which came late
                    self._status_due = 0.0
                continue
            # A retained command would be carried out again at every start.
            if message.retain or len(message.payload) > MESSAGE_BYTES:
                continue
            try:
                await self._service.order(json.loads(message.payload), "mqtt")
                result = {"ok": True}
            except (InputError, ValueError, RecursionError) as error:
                result = {"ok": False, "error": str(error)}
            await broker.publish(f"{topic}/result", json.dumps(result))
            heed_cancel()
