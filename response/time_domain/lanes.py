"""Sixteen float32 runs as one number inside jitted code.

A value of this type is an LLVM vector, so each operation is a vector instruction whatever the loop around it: one
on AVX-512, two on AVX2, four on NEON. Lanes never mix, and every lane takes the same instructions, so a run's result
does not depend on its neighbours or its place.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

LANES = 16
Lanes = Any  # what jitted functions annotate a vector with
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_INDEX, _ROW = ir.IntType(32), ir.VectorType(ir.FloatType(), 4)
_INDICES = ir.VectorType(_INDEX, LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _as_vector(context: Any, builder: Any, value: Any, numba_type: Any) -> Any:
    if numba_type == _lanes:
        return value
    first = builder.insert_element(_VECTOR(None), context.cast(builder, value, numba_type, types.float32), _INDEX(0))
    return builder.shuffle_vector(first, first, _INDICES(None))


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(builder.bitcast(array.data, _VECTOR.as_pointer()), [arguments[1]])


def _holds_rows(array: Any) -> bool:
    return isinstance(array, types.Array) and array.dtype == types.float32 and array.layout == "C"


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """A row of a C-ordered float32 array whose last axis has LANES entries. The row is not checked."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=4)

    return (_lanes(array, types.intp), emit) if _holds_rows(array) else None


@intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    """Writes what `load` reads."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row_pointer(context, builder, signature, arguments), align=4)

    return (types.void(array, types.intp, _lanes), emit) if _holds_rows(array) else None


@intrinsic
def entry(_: Any, array: Any, place: Any) -> Any:
    """One number of a C-ordered float32 array, counted through all its axes, in every lane. The place is not checked.

    Plain indexing would test each index for being negative, which costs as much as the arithmetic.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return _as_vector(context, builder, builder.load(builder.gep(data, [arguments[1]])), types.float32)

    return (_lanes(array, types.intp), emit) if _holds_rows(array) else None


def _emitter(instruction: Callable[..., Any]) -> Callable[..., Any]:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(arguments, signature.args, strict=True)
        return instruction(builder, *(_as_vector(context, builder, *pair) for pair in pairs))

    return emit


def _unary(instruction: Callable[..., Any]) -> Any:
    return intrinsic(lambda _, a: (_lanes(a), _emitter(instruction)))


def _binary(instruction: Callable[..., Any]) -> Any:
    return intrinsic(lambda _, a, b: (_lanes(a, b), _emitter(instruction)))


def _llvm(name: str) -> Callable[..., Any]:
    def call(builder: Any, *vectors: Any) -> Any:
        form = ir.FunctionType(_VECTOR, [_VECTOR] * len(vectors))
        return builder.call(cgutils.get_or_insert_function(builder.module, form, f"llvm.{name}.v{LANES}f32"), vectors)

    return call


def _define_operator(python_operator: Callable[..., Any], instruction: str) -> None:
    # "contract" lets a product and a sum fuse. Nothing is reordered, and NaN stays NaN.
    operation = _binary(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=("contract",)))

    @overload(python_operator, jit_options={"forceinline": True})
    def _(a, b):  # type: ignore[no-untyped-def]  # numba compares this signature with the lambda's
        return (lambda a, b: operation(a, b)) if _lanes in (a, b) else None


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
_define_operator(operator.truediv, "fdiv")


@intrinsic
def any_above(_: Any, a: Any, b: Any) -> Any:
    """Whether a > b in some lane. Use it only to skip work that would change no lane's result."""

    def in_some_lane(builder: Any, a: Any, b: Any) -> Any:
        bits = ir.IntType(LANES)
        return builder.icmp_unsigned("!=", builder.bitcast(builder.fcmp_ordered(">", a, b), bits), bits(0))

    return types.boolean(a, b), _emitter(in_some_lane)


broadcast = _unary(lambda builder, a: a)
magnitude = _unary(_llvm("fabs"))
square_root = _unary(_llvm("sqrt"))
larger = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
smaller = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
whole_part = _unary(lambda builder, a: builder.sitofp(builder.fptosi(a, _INDICES), _VECTOR))  # rounds towards zero
above = _binary(lambda builder, a, b: builder.uitofp(builder.fcmp_ordered(">", a, b), _VECTOR))  # 1 or 0


@intrinsic
def where(_: Any, is_so: Any, a: Any, b: Any) -> Any:
    """a in the lanes where `is_so` is above 0, and b in the others."""

    def chosen(builder: Any, is_so: Any, a: Any, b: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", is_so, _VECTOR(None)), a, b)

    return _lanes(is_so, a, b), _emitter(chosen)


def _shuffled(builder: Any, a: Any, b: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.VectorType(_INDEX, len(places))(places))


def _joined(builder: Any, a: Any, b: Any) -> Any:
    return _shuffled(builder, a, b, list(range(2 * a.type.count)))


def _mixed(builder: Any, a: Any, b: Any, pattern: tuple[int, ...]) -> Any:
    """The same shuffle in each four lanes. In the pattern, 0 to 3 are from a, and 4 to 7 from b."""
    return _shuffled(builder, a, b, [at + p % 4 + LANES * (p // 4) for at in range(0, LANES, 4) for p in pattern])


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
