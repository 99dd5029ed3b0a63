"""Named bundles of arrays that kernels receive by reference.

Numba passes a NamedTuple as seven words an array, which for a whole problem makes every call slow to run and
to compile, and its own StructRef needs reference counts. A `Struct` is passed as one pointer instead.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from llvmlite import ir
from numba import typeof, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox
from numba.np.arrayobj import populate_array

_WORD = ir.IntType(64)
_ARRAY_TYPES: dict[tuple[Any, ...], Any] = {}
_STRUCT_TYPES: dict[tuple[Any, ...], "_StructType"] = {}


@dataclass(frozen=True, eq=False)
class Struct:
    """Subclasses are frozen dataclasses of contiguous arrays, whole numbers, flags and other structs."""

    def __post_init__(self) -> None:
        words: list[int] = []
        field_types = []
        offsets = []
        for name in self.__dataclass_fields__:
            value = getattr(self, name)
            offsets.append(len(words))
            if isinstance(value, np.ndarray):
                field_types.append(_type_of_array(name, value))
                words += [value.ctypes.data, *value.shape]
            elif isinstance(value, Struct):
                field_types.append(vars(value)["_numba_type_"])
                words.append(vars(value)["_address"])
            else:
                field_types.append(types.boolean if isinstance(value, bool | np.bool_) else types.int64)
                words.append(int(value))
        memory = np.array(words, np.int64)
        numba_type = _type_of_struct(type(self), field_types, offsets)
        vars(self).update(_memory=memory, _address=memory.ctypes.data, _numba_type_=numba_type)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy must point at its own arrays."""
        return type(self), tuple(getattr(self, field.name) for field in fields(self))


def _type_of_array(name: str, array: np.ndarray[Any, Any]) -> Any:
    """Numba takes long to work out the type of an array of records, and each event makes hundreds of them."""
    flags = array.flags
    if not flags.c_contiguous:
        raise ValueError(f"{name}: must be contiguous")
    key = array.dtype, array.ndim, flags.writeable, flags.aligned
    if key not in _ARRAY_TYPES:
        _ARRAY_TYPES[key] = typeof(array)
    return _ARRAY_TYPES[key]


def _type_of_struct(struct_class: type[Struct], field_types: list[Any], offsets: list[int]) -> "_StructType":
    """Numba's types are slow to hash. But each exists only once, and those of fields are kept for good."""
    key = struct_class, *map(id, field_types)
    if key not in _STRUCT_TYPES:
        layout = tuple(zip(struct_class.__dataclass_fields__, field_types, offsets, strict=True))
        _STRUCT_TYPES[key] = _StructType(struct_class.__name__, layout)
    return _STRUCT_TYPES[key]


class _StructType(types.Type):
    def __init__(self, name: str, layout: tuple[tuple[str, Any, int], ...]) -> None:
        self.layout = layout
        super().__init__(name)

    @property
    def key(self) -> Any:
        return self.name, self.layout

    def field(self, name: str) -> tuple[Any, int]:
        return next(((kind, offset) for field, kind, offset in self.layout if field == name), (None, 0))


register_model(_StructType)(models.OpaqueModel)


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _StructType

    def generic_resolve(self, struct: _StructType, name: str) -> Any:
        return struct.field(name)[0]


@unbox(_StructType)
def _unbox(_: _StructType, struct: Any, context: Any) -> Any:
    address = context.pyapi.object_getattr_string(struct, "_address")
    pointer = context.pyapi.long_as_voidptr(address)
    context.pyapi.decref(address)
    return NativeValue(pointer)


@lower_getattr_generic(_StructType)
def _read_field(context: Any, builder: Any, struct: _StructType, pointer: Any, name: str) -> Any:
    kind, offset = struct.field(name)

    def word(index: int, of_type: Any = _WORD) -> Any:
        address = builder.gep(builder.bitcast(pointer, _WORD.as_pointer()), [_WORD(offset + index)])
        value = builder.load(builder.bitcast(address, of_type.as_pointer()))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))  # lets loops read it once
        return value

    if isinstance(kind, _StructType):
        return word(0, pointer.type)
    if not isinstance(kind, types.Array):
        return context.cast(builder, word(0), types.int64, kind)
    array = context.make_array(kind)(context, builder)
    shape = [word(1 + axis) for axis in range(kind.ndim)]
    strides = [_WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))]
    for extent in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], extent))
    populate_array(array, word(0, array.data.type), shape, strides, strides[-1], meminfo=None)
    return array._getvalue()
