"""Compiling with Numba, which is not imported before a kernel is called."""

import ctypes
from collections.abc import Callable
from functools import cached_property, update_wrapper, wraps
from typing import Any, ClassVar, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
_Writer = Callable[..., None]

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract"},
    "no_cfunc_wrapper": True,
}
"""The one liberty with rounding is to fuse a multiplication with an addition. Nothing calls a
kernel from C."""


def kernel(function: Function) -> Function:
    """Compile ``function`` on first use, and keep the machine code on disk if it can be."""
    return cast(Function, _Kernel(function))


def vector_kernel(write: _Writer, lanes: int) -> Callable[[Function], Function]:
    """Within kernels, replace a function of arrays and integers by the vector instructions that
    ``write`` gives. The function itself says what they do, and runs when Numba is switched off."""

    def replace(function: Function) -> Function:
        return cast(Function, _VectorKernel(function, write, lanes))

    return replace


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether a kernel can run without being compiled first."""
    compiled = cast(_Kernel, function).compiled
    try:
        return bool(compiled.signatures or compiled._cache._cache_file._load_index())
    except AttributeError:  # there is no cache, Numba is off, or it keeps its index elsewhere
        return has_cache(function)


def has_cache(function: Callable[..., Any]) -> bool:
    """False if a kernel must be compiled by every process, for want of a folder to write to."""
    stats = getattr(cast(_Kernel, function).compiled, "stats", None)
    return stats is None or stats.cache_path is not None


class Lapack:
    """One of SciPy's LAPACK routines, for kernels. Each argument is an array's ``ctypes``."""

    routines: ClassVar[list["Lapack"]] = []

    def __init__(self, name: str, arguments: int) -> None:
        self._name, self._symbol, self._count = name, f"soilspring_{name}", arguments
        self.routines.append(self)

    def __call__(self, *arguments: Any) -> None:
        """Only if Numba is switched off."""
        ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * self._count)(self._address)(*arguments)

    def link(self) -> None:
        """Tell the compiler where the routine is in this process."""
        from llvmlite.binding import add_symbol

        add_symbol(self._symbol, self._address)

    @cached_property
    def _address(self) -> int:
        from numba.extending import get_cython_function_address

        return int(get_cython_function_address("scipy.linalg.cython_lapack", self._name))

    @property
    def _numba_type_(self) -> Any:
        from numba import types

        return types.ExternalFunction(self._symbol, types.void(*[types.voidptr] * self._count))


class _Kernel:
    """Stands in for Numba's function, so that a program that solves nothing never loads Numba."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        update_wrapper(self, function)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self.compiled(*arguments, **options)

    @property
    def _numba_type_(self) -> Any:
        """Numba asks for this when one kernel calls another. The callee's code is then kept with
        its caller's, and needs no entry from Python, which is slow to compile."""
        if "_callee" not in vars(self):
            import numba

            options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
            callee = numba.njit(**options)(self._function)
            vars(self).setdefault("_callee", callee)
        return vars(self)["_callee"]._numba_type_

    @cached_property
    def compiled(self) -> Any:
        """Numba's function. Threads that ask at once all get the same one."""
        import numba

        for routine in Lapack.routines:  # kept machine code knows them by name alone
            routine.link()
        try:
            compiled = numba.njit(cache=True, **_OPTIONS)(self._function)
        except RuntimeError:  # neither the package's folder nor the user's cache is writable
            compiled = numba.njit(**_OPTIONS)(self._function)
        return vars(self).setdefault("_compiled", compiled)


class _VectorKernel:
    """Stands in for one of Numba's intrinsics."""

    def __init__(self, function: Callable[..., Any], write: _Writer, lanes: int) -> None:
        self._function, self._write, self._lanes = function, write, lanes
        update_wrapper(self, function)

    def __call__(self, *arguments: Any) -> Any:
        return self._function(*arguments)

    @cached_property
    def _numba_type_(self) -> Any:
        import numba
        from numba import extending, types

        from soilspring.meshes.vectors import Vectors

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
            arguments = (
                context.make_array(kind)(context, builder, value).data
                if isinstance(kind, types.Array)
                else value
                for kind, value in zip(signature.args, values, strict=True)
            )
            self._write(Vectors(builder, self._lanes), *arguments)

        @wraps(self._write)  # Numba reads the arguments after the first from it
        def typed(_: Any, *kinds: Any) -> Any:
            return types.void(*kinds), generate

        instructions = extending.intrinsic(typed)
        self._compiled = numba.njit(**_OPTIONS)(lambda *arguments: instructions(*arguments))
        return cast(Any, self._compiled)._numba_type_
