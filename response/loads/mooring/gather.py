"""A table look-up in which each lane reads its own row."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from response.time_domain.lanes import LANES

_INDEX, _ROW = ir.IntType(32), ir.VectorType(ir.FloatType(), 4)
_INDICES = ir.VectorType(_INDEX, LANES)


def _shuffled(builder: Any, a: Any, b: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.VectorType(_INDEX, len(places))(places))


def _joined(builder: Any, a: Any, b: Any) -> Any:
    return _shuffled(builder, a, b, list(range(2 * a.type.count)))


def _mixed(builder: Any, a: Any, b: Any, pattern: tuple[int, ...]) -> Any:
    """The same shuffle in each four lanes. In the pattern, 0 to 3 are from a, and 4 to 7 from b."""
    return _shuffled(builder, a, b, [at + p % 4 + LANES * (p // 4) for at in range(0, LANES, 4) for p in pattern])


@intrinsic
def whole_part(_: Any, a: Any) -> Any:
    """Rounds towards zero."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sitofp(builder.fptosi(arguments[0], _INDICES), arguments[0].type)

    return a(a), emit


@intrinsic
def gather(_: Any, table: Any, row: Any) -> Any:
    """The four columns of a C-ordered float32 table, at each lane's row. The rows are not checked.

    Whole rows are loaded and transposed, which is several times as fast as a gather instruction for each column.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        start, places = builder.bitcast(data, _ROW.as_pointer()), builder.fptosi(arguments[1], _INDICES)
        rows = [
            builder.load(builder.gep(start, [builder.extract_element(places, _INDEX(lane))]), align=4)
            for lane in range(LANES)
        ]
        a, b, c, d = (
            _joined(builder, _joined(builder, rows[i], rows[i + 4]), _joined(builder, rows[i + 8], rows[i + 12]))
            for i in range(4)
        )
        pairs = [(_mixed(builder, a, b, half), _mixed(builder, c, d, half)) for half in ((0, 4, 1, 5), (2, 6, 3, 7))]
        columns = [_mixed(builder, *pair, half) for pair in pairs for half in ((0, 1, 4, 5), (2, 3, 6, 7))]
        return context.make_tuple(builder, signature.return_type, columns)

    return types.UniTuple(row, 4)(table, row), emit
