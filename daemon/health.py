"""The health of the sensors and inputs, as JSON."""

from ..config.quantities import DEPTHS, NATURE
from .instruments import InputState, Instruments
from .quality import Json, Quality, shown


def health_json(instruments: Instruments) -> Json:
    quantities = {}
    for quantity, nature in NATURE.items():
        rivals = [
            c for c in instruments.channels.get(quantity, ()) if c.count or quantity in DEPTHS
        ]
        if not rivals:
            continue
        chosen = instruments.get(quantity)
        channel = chosen or max(rivals, key=lambda rival: rival.time)
        quality = Quality.DOUBTFUL if channel.doubtful else Quality.GOOD
        quantities[quantity] = {
            "label": nature.label,
            "unit": nature.unit,
            "value": shown(chosen and chosen.value, 5, nature.to_si),
            "quality": quality if chosen else Quality.MISSING,
            "source": channel.source,
            "sender": channel.sender,
            "age_s": shown(max(instruments.now - channel.time, 0), 1),
            "spikes": sum(rival.spikes for rival in rivals),
        }
    inputs = {name: input_json(state) for name, state in instruments.inputs.items()}
    return {"quantities": quantities, "inputs": inputs}


def input_json(state: InputState) -> Json:
    return {
        "lines": state.lines,
        "rejected": state.rejections.total(),
        "rejections": dict(+state.rejections),
        "last_rejected": state.last_rejected,
        "ignored": state.ignored,
        "retained": state.retained,
        "dropped": state.dropped,
        "fault": state.fault,
        "advice": state.advice(),
    }
