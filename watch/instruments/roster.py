"""Which devices the ship file or the crew has chosen, or set aside."""

import re

from ...config.errors import InputError
from ...config.links import Recording
from ...config.quantities import DEPTHS, ENGINES, POSITION, Q, Quantity
from ...config.service import DeviceUse
from ...config.settings import nearest
from ...ship.quality import Json
from .channel import SensorChannel
from .instruments import Instruments

_SOUNDER = (*DEPTHS, Q.SOUNDER_OFFSET)  # one echo, however it is expressed
_RANKS = {"chosen": 1, "auto": 0, "aside": 0}


def _alike(quantity: Quantity | None, other: Quantity | None) -> bool:
    both = {quantity, other}
    return None in both or len(both) == 1 or both <= {*_SOUNDER} or both <= {*POSITION}


class Roster:
    """The crew's word stands over the ship file's, and a later word over an earlier one."""

    def __init__(self, in_file: list[DeviceUse], instruments: Instruments) -> None:
        self._in_file, self._instruments = in_file, instruments
        self._ordered: list[DeviceUse] = []
        self._uses: dict[SensorChannel, tuple[str, int]] = {}
        self._first_names: dict[tuple[str, str], str] = {}  # by input and address
        self._names: list[dict[str, str]] = []

    def follow_names(self) -> None:
        """A NAME may move to another address, and the word about it moves too."""
        names = [state.decoder.names for state in self._instruments.inputs.values()]
        if names != self._names:
            self._names = names
            for source, known in zip(self._instruments.inputs, names, strict=True):
                for address, name in known.items():
                    self._first_names.setdefault((source, address), name)
            self._uses.clear()

    @property
    def has_rules(self) -> bool:
        return bool(self._in_file or self._ordered)

    def use(self, channel: SensorChannel) -> str:
        """`chosen`, `aside` or `auto`."""
        return (self._uses.get(channel) or self._look_up(channel))[0]

    def talks(self, channel: SensorChannel) -> bool:
        return channel.talks(self._instruments.now)

    def is_heard(self, source: str) -> bool:
        return self._instruments.now - self._instruments.inputs[source].understood_at < 5

    def forget(self, channel: SensorChannel) -> None:
        self._uses.pop(channel, None)

    def rank(self, channel: SensorChannel) -> tuple[int, int]:
        """Only the highest are used. Among equals, the more cautious is."""
        preference = self._instruments.inputs[channel.device.input].settings.preference
        return (self._uses.get(channel) or self._look_up(channel))[1], preference

    def _look_up(self, channel: SensorChannel) -> tuple[str, int]:
        found = "auto", 0
        for weight, rules in ((1, self._in_file), (2, self._ordered)):
            for rule in rules:
                if self._covers(rule, channel):
                    found = rule.use, weight * _RANKS[rule.use]
        self._uses[channel] = found
        return found

    def _covers(self, rule: DeviceUse, channel: SensorChannel) -> bool:
        inputs, device = self._instruments.inputs, channel.device
        # In a replay of files, the input that a rule names is not there.
        replayed = rule.input not in inputs and isinstance(inputs[device.input].settings, Recording)
        on_input = rule.input in (None, device.input) or replayed
        name = inputs[device.input].decoder.names.get(device.name)
        # An address means the device that was first known to have it, and not its next owner.
        meant = self._first_names.get((device.input, rule.device))
        named = name == meant if meant else rule.device == device.name
        named |= rule.device.upper().removeprefix("0X") == name
        return named and on_input and _alike(rule.quantity, channel.quantity)

    def order(self, rule: DeviceUse) -> list[SensorChannel]:
        """Take the crew's word, and give the channels that it is about."""
        heard = [channel for some in self._instruments.channels.values() for channel in some]
        channels = [channel for channel in heard if self._covers(rule, channel)]
        earlier = [old for old in self._ordered if _same_device(old, rule)]
        if not channels and not any(_same_device(old, rule) for old in self._in_file + earlier):
            names = sorted({channel.device.name for channel in heard})
            remedy = nearest(rule.device, names) if names else "Wait until it has sent something."
            if rule.device in names:
                remedy = "Check its input and quantity, or leave them out."
            raise InputError("device", f"'{rule.device}' has not been heard", remedy)
        # Each quantity is named, so that after a restart a dead device is still known to give it.
        quantities: list[Quantity | None] = []
        for channel in sorted(channels, key=lambda c: c.quantity is Q.SOUNDER_OFFSET):
            if not any(_alike(channel.quantity, named) for named in quantities):
                quantities.append(channel.quantity)
        names = (self._instruments.inputs[c.device.input].decoder.names for c in channels)
        device = next((known[rule.device] for known in names if rule.device in known), rule.device)
        # The crew's word goes by NAME where there is one, and replaces any by address.
        self._ordered = [
            old for old in self._ordered if device == rule.device or old not in earlier
        ]
        new = [
            DeviceUse(device=device, input=rule.input, quantity=quantity, use=rule.use)
            for quantity in quantities or [rule.quantity]
        ]
        self._ordered = [old for old in self._ordered if not any(_replaces(n, old) for n in new)]
        self._ordered += new
        self._uses.clear()
        return channels

    def set_aside(self) -> list[DeviceUse]:
        """Every such word that still stands, whether or not its device is heard."""
        rules = self._in_file + self._ordered
        return [
            rule
            for at, rule in enumerate(rules)
            if rule.use == "aside" and not any(_same_device(r, rule) for r in rules[at + 1 :])
        ]

    def is_unheard_name(self, rule: DeviceUse) -> bool:
        name = rule.device.upper().removeprefix("0X")
        known = any(name in names.values() for names in self._names)
        return bool(re.fullmatch("[0-9A-F]{16}", name)) and not known

    def stood_down(self, quantity: Quantity) -> bool:
        """Whether every device that gives it has been set aside."""
        if channels := self._instruments.channels.get(quantity):
            return all(self.use(channel) == "aside" for channel in channels)
        return any(rule.quantity and _alike(rule.quantity, quantity) for rule in self.set_aside())

    def carry(self) -> list[Json]:
        return [rule.model_dump(mode="json") for rule in self._ordered]

    def restore(self, carried: list[Json]) -> list[DeviceUse]:
        """Gives the crew's words that named an input which has gone."""
        rules, inputs = list(map(DeviceUse.model_validate, carried)), self._instruments.inputs
        self._ordered = [rule for rule in rules if rule.input in (None, *inputs) or not inputs]
        return [rule for rule in rules if rule not in self._ordered and rule.use != "auto"]


def _same_device(rule: DeviceUse, other: DeviceUse) -> bool:
    same_input = None in (rule.input, other.input) or rule.input == other.input
    return rule.device == other.device and same_input and _alike(rule.quantity, other.quantity)


def _replaces(new: DeviceUse, old: DeviceUse) -> bool:
    """Choosing a device also undoes the choice of another for the same quantity."""
    choice = new.use == old.use == "chosen" and _alike(new.quantity, old.quantity)
    choice &= new.quantity not in ENGINES  # the other may be another engine
    return choice or (_same_device(new, old) and new.input in (None, old.input))
