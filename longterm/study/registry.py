"""Every `response.kind`."""

from longterm.study.external.command_keys import CommandKeys
from longterm.study.external.function_keys import FunctionKeys
from longterm.study.external.run_table_keys import ExternalKeys
from longterm.study.structure import ResponseKeys
from longterm.study.structures.cylinder_keys import CylinderKeys
from longterm.study.structures.flexible_riser.keys import FlexibleKeys
from longterm.study.structures.rao_keys import RaoKeys
from longterm.study.structures.riser.keys import RiserKeys
from longterm.study.structures.spar_keys import SparKeys
from longterm.study.structures.turbine_keys import TurbineKeys
from longterm.study.structures.wave_keys import CrestKeys, OscillatorKeys

KINDS: dict[str, type[ResponseKeys]] = {
    "command": CommandKeys,
    "crest": CrestKeys,
    "cylinder": CylinderKeys,
    "external": ExternalKeys,
    "flexible-riser": FlexibleKeys,
    "floating-turbine": TurbineKeys,
    "oscillator": OscillatorKeys,
    "python": FunctionKeys,
    "rao": RaoKeys,
    "riser": RiserKeys,
    "spar": SparKeys,
}
