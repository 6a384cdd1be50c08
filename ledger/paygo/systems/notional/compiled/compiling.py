"""How formulas are compiled, and the compiled forms of the functions that they may call."""

import hashlib
import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from math import factorial, log
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, overload, register_jitable

from paygo.actuarial import formulas
from paygo.actuarial.formulas import Function
from paygo.systems.notional.compiled.caching import keep_on_disk

# Every call is inlined, so that the compiler can work on several ages at once. A division by zero
# gives infinity or NaN, as in numpy. The loop creates no arrays, so numba need not manage memory.
OPTIONS = {"forceinline": True, "error_model": "numpy", "_nrt": False}
_COMPILED: list[Callable[..., Any]] = []


def in_loop(function: Function, **options: Any) -> Function:
    """Let the loop call this function."""
    _COMPILED.append(function)
    return register_jitable(**OPTIONS, **options)(function)


def compile_loop(loop_for: Callable[[str], Callable[..., None]]) -> Callable[..., None]:
    """The loop is compiled at its first call, and kept on disk for later runs.

    numba would not notice a change in another file than the loop's own, such as a mended rule.
    So the loop is made as a closure over a digest of all its sources.
    """
    for formula in formulas.FORMULAS:
        in_loop(formula)
    loop = numba.njit(loop_for(_source_digest()), no_cfunc_wrapper=True, **OPTIONS)
    with suppress(RuntimeError):  # There is no folder in which it may be kept.
        keep_on_disk(loop)
    return loop


def _source_digest() -> str:
    """Of the modules of all compiled functions, and of the classes that those modules use."""
    names = (value for function in _COMPILED for value in function.__globals__.values())
    modules = {each.__module__ for each in [*_COMPILED, *filter(inspect.isclass, names)]}
    ours = sorted(module for module in modules if module.startswith("paygo."))
    source = "".join(inspect.getsource(sys.modules[module]) for module in ours)
    return hashlib.sha256(source.encode()).hexdigest()


def sum_of(row: Any, start: int, stop: int) -> float:
    total, part = 0.0, row[start:stop]
    for place in range(len(part)):
        total += part[place]
    return total


in_loop(sum_of, fastmath={"reassoc", "nsz"})  # It may add in any order, and so several at once.


@intrinsic
def prefetch(typing_context: Any, row: Any, place: Any) -> Any:
    """Ask the processor to fetch a place of a row from memory, and go on without waiting."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(row)(context, builder, arguments[0])
        byte, integer = ir.IntType(8).as_pointer(), ir.IntType(32)
        address = builder.bitcast(builder.gep(array.data, [arguments[1]]), byte)
        kind = ir.FunctionType(ir.VoidType(), [byte, integer, integer, integer])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte], kind)
        to_read, into_second_cache, as_data = integer(0), integer(2), integer(1)
        builder.call(function, [address, to_read, into_second_cache, as_data])
        return context.get_dummy_value()

    return numba.none(row, place), generate


@overload(formulas.where, jit_options=OPTIONS)
def _where(condition: Any, if_true: Any, if_false: Any) -> Any:
    def where(condition: Any, if_true: Any, if_false: Any) -> Any:
        return if_true if condition else if_false

    return where


@overload(formulas.quotient, jit_options=OPTIONS)
def _quotient(numerator: Any, denominator: Any, otherwise: Any = 0.0) -> Any:
    def quotient(numerator: Any, denominator: Any, otherwise: Any = 0.0) -> Any:
        return otherwise if denominator == 0 else numerator / denominator

    return quotient


# ln 2 in two parts. The first is short enough that a whole multiple of it is exact.
_LN_2_HIGH, _LN_2_LOW = 0.693147180369123816490, 1.90821492927058770002e-10
# The Taylor series of e^r from r², highest first. Its even and odd terms are summed side by side.
_TAYLOR = tuple((1 / factorial(power), 1 / factorial(power + 1)) for power in range(12, 0, -2))
_LARGEST_RATE = 708.0  # Beyond it, e^(−rate) is too small for a float.
_EXPONENT_BIAS, _FRACTION_BITS = 1023, 52


@overload(formulas.decay, jit_options=OPTIONS | {"fastmath": {"contract"}})
def _decay(rate: Any) -> Any:
    """The C library's exp takes one number at a time, and would slow the loop.

    This one is as exact, to within the last bit. It writes e^x as 2^n × e^r with a small r, sums
    a series for e^r, and makes 2^n by writing n into the exponent of a float.
    """

    def decay(rate: Any) -> Any:
        exponent = -min(rate, _LARGEST_RATE)
        doublings = np.rint(exponent * (1 / log(2)))
        rest = exponent - doublings * _LN_2_HIGH - doublings * _LN_2_LOW
        square, even, odd = rest * rest, 0.0, 0.0
        for of_even, of_odd in _TAYLOR:
            even, odd = even * square + of_even, odd * square + of_odd
        series = 1 + (rest + square * (even + rest * odd))
        biased = np.float64(doublings + (2.0**_FRACTION_BITS + _EXPONENT_BIAS)).view(np.int64)
        power_of_two = np.int64(biased << _FRACTION_BITS).view(np.float64)
        return 0.0 if rate > _LARGEST_RATE else series * power_of_two

    return decay
