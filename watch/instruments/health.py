"""The health of the quantities, devices and inputs, as JSON."""

from ...config.quantities import DEPTHS, ENGINES, NATURE, POSITION, Quantity
from ...ship.quality import Json, Quality, shown
from ..evidence import Evidence
from .channel import SensorChannel
from .instruments import InputState

_LISTED = [q for q in NATURE if q is not Quantity.TANK_LEVEL]  # gauges are shown with their tanks


def health_json(evidence: Evidence) -> Json:
    quantities, devices = {}, []
    for quantity in _LISTED:
        heard = evidence.instruments.channels.get(quantity, ())
        if channels := [
            c for c in heard if c.count or c.spikes or quantity in DEPTHS or c.heard < 0
        ]:
            used = _in_use(evidence, quantity)
            shown_one = used or max(channels, key=lambda channel: channel.time)
            quantities[quantity] = _channel_json(evidence, shown_one, used is not None)
            quantities[quantity]["spikes"] = sum(channel.spikes for channel in channels)
            devices += _devices_json(evidence, channels, used)
    inputs = {
        name: input_json(state) | {"working": _works(state, evidence.instruments.now)}
        for name, state in evidence.instruments.inputs.items()
    }
    devices += _unheard_json(evidence, devices)
    return {"quantities": quantities, "devices": devices, "inputs": inputs}


def _works(state: InputState, now: float) -> bool:
    return not state.fault and any(channel.talks(now) for channel in state.channels)


def _in_use(evidence: Evidence, quantity: Quantity) -> SensorChannel | None:
    located = evidence.position.result
    if quantity in POSITION and located:
        usable = evidence.devices.usable(quantity)
        return next((c for c in usable if c.sender == located.channel.sender), usable[0])
    if quantity in ENGINES:
        return next(filter(evidence.engines.uses, evidence.devices.usable(quantity)), None)
    if quantity not in DEPTHS:
        return evidence.devices.get(quantity)
    sounding = evidence.soundings.result
    believed = [c for c in evidence.soundings.choice.present if c.quantity is quantity]
    if sounding is None or not believed:
        return None
    return next((c for c in believed if c.device == sounding.channel.device), believed[0])


def _channel_json(evidence: Evidence, channel: SensorChannel, believed: bool) -> Json:
    nature, now = NATURE[channel.quantity], evidence.instruments.now
    doubts = [d for d in evidence.doubts if d.channel and _same_reading(d.channel, channel)]
    tainted = channel.doubtful or any(doubt.quality is not Quality.GOOD for doubt in doubts)
    quality = Quality.DOUBTFUL if tainted else Quality.GOOD
    value = _value(evidence, channel)
    if not believed or any(doubt.quality is Quality.MISSING for doubt in doubts):
        quality = Quality.MISSING
    return {
        "label": nature.label,
        "unit": nature.unit,
        "value": None if quality is Quality.MISSING else shown(value, 5, nature.to_si),
        "quality": quality,
        "reasons": [doubt.reason for doubt in doubts],
        "source": channel.device.input,
        "device": channel.device.name,
        "sender": channel.sender,
        "age_s": shown(max(now - channel.time, 0), 1),
    }


def _value(evidence: Evidence, channel: SensorChannel) -> float | None:
    return evidence.soundings.believed(channel) if channel.quantity in DEPTHS else channel.value


def _same_reading(one: SensorChannel, other: SensorChannel) -> bool:
    both = {one.quantity, other.quantity}
    alike = len(both) == 1 or both <= {*DEPTHS} or both <= {*POSITION}
    return alike and one.device == other.device


def _devices_json(
    evidence: Evidence, channels: list[SensorChannel], used: SensorChannel | None
) -> list[Json]:
    """A row for each device that gives one quantity, with what it says even if that is not used."""
    now, rows = evidence.instruments.now, []
    for device in dict.fromkeys(channel.device for channel in channels):
        own = [channel for channel in channels if channel.device == device]
        channel = used if used in own and used else max(own, key=lambda c: c.time)
        fresh, sounding = channel.is_fresh(now), evidence.soundings.result
        in_use = channel is used
        if channel.quantity in ENGINES:  # several are in use at once
            in_use = fresh and any(map(evidence.engines.uses, own))
        if channel.quantity in DEPTHS:
            in_use = in_use and sounding is not None and sounding.channel.device == device
        rows.append(
            _channel_json(evidence, channel, fresh)
            | {
                "quantity": channel.quantity,
                "reads": shown(channel.value, 5, NATURE[channel.quantity].to_si) if fresh else None,
                "name": evidence.instruments.inputs[device.input].decoder.names.get(device.name),
                "in_use": in_use,
                "use": evidence.devices.roster.use(channel),
                "spikes": sum(each.spikes for each in own),
            }
        )
    return rows


def _unheard_json(evidence: Evidence, rows: list[Json]) -> list[Json]:
    """A device that is set aside stays in sight, even if it has been dead since a restart."""
    listed = {row[key] for row in rows if row["use"] == "aside" for key in ("device", "name")}
    return [
        {
            "label": NATURE[rule.quantity].label if rule.quantity else "All that it sends",
            "unit": "",
            "quality": Quality.MISSING,
            "reasons": [],
            "source": rule.input,
            "device": rule.device,
            "quantity": rule.quantity,
            "in_use": False,
            "use": "aside",
        }
        for rule in evidence.devices.roster.set_aside()
        if rule.device not in listed
    ]


def input_json(state: InputState) -> Json:
    return {
        "lines": state.lines,
        "rejected": state.rejections.total(),
        "rejections": dict(+state.rejections),
        "last_rejected": state.last_rejected,
        "ignored": state.ignored,
        "retained": state.retained,
        "dropped": state.dropped,
        "usable": state.usable,
        "fault": state.fault,
        "advice": state.advice(),
        "plain_advice": state.plain_advice(),
    }
