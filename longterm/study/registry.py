"""Every `response.kind`."""

from longterm.study.function_keys import FunctionKeys
from longterm.study.riser_keys import RiserKeys
from longterm.study.structure import ResponseKeys
from longterm.study.wave_keys import CrestKeys, OscillatorKeys

KINDS: dict[str, type[ResponseKeys]] = {
    "crest": CrestKeys,
    "oscillator": OscillatorKeys,
    "python": FunctionKeys,
    "riser": RiserKeys,
}
