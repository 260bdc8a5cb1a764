"""Vector instructions, for the one loop that the compiler cannot arrange well by itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba.core import cgutils


class Vectors:
    """Writes LLVM's code for vectors of ``lanes`` doubles, which it fits to any processor.

    An address is that of a double, and each offset from it is a number or a value of the code.
    """

    def __init__(self, builder: Any, lanes: int) -> None:
        self._builder, self._type = builder, ir.VectorType(ir.DoubleType(), lanes)

    def address(self, address: Any, *offsets: Any) -> Any:
        """The address so many doubles further on."""
        for offset in offsets:
            index = cgutils.intp_t(offset) if isinstance(offset, int) else offset
            address = self._builder.gep(address, [index])
        return address

    def load(self, *place: Any) -> Any:
        """The vector at an address with offsets."""
        return self._builder.load(self._vector_at(place), align=8)

    def repeated(self, *place: Any) -> Any:
        """The vector that holds the double at that place in every lane."""
        builder, blank = self._builder, self._type(ir.Undefined)
        one = builder.insert_element(blank, builder.load(self.address(*place)), cgutils.int32_t(0))
        zeros = ir.VectorType(cgutils.int32_t, self._type.count)(None)
        return builder.shuffle_vector(one, blank, zeros)

    @contextmanager
    def held(self, *place: Any) -> Iterator[Any]:
        """Keep the vector at that place in a register, and write it back afterwards."""
        with self._builder.goto_entry_block():
            register = self._builder.alloca(self._type)
        self._builder.store(self.load(*place), register)
        yield register
        self._builder.store(self._builder.load(register), self._vector_at(place), align=8)

    def add_product(self, register: Any, sign: int, one: Any, other: Any) -> None:
        """Add ±one·other to a register."""
        builder, flags = self._builder, ["contract"]
        operation = builder.fadd if sign > 0 else builder.fsub
        product = builder.fmul(one, other, flags=flags)
        builder.store(operation(builder.load(register), product, flags=flags), register)

    @contextmanager
    def loop(self, start: Any, end: Any, step: int) -> Iterator[Any]:
        """Repeat what is written within, for each value of ``range(start, end, step)``."""
        with cgutils.for_range_slice(self._builder, start, end, start.type(step)) as (value, _):
            yield value

    def _vector_at(self, place: tuple[Any, ...]) -> Any:
        return self._builder.bitcast(self.address(*place), self._type.as_pointer())
