"""Does what Excel does for the add-in's VBA: DLL calls, and calls through COM. Windows only.

It is a process of its own, as Excel is, so that a test can see what ends with it. Requests and
answers are JSON lines. VARIANTs are built by hand, because pywin32 cannot send an error cell.
"""

import ctypes
import json
import sys
from ctypes import POINTER, byref, c_int32, c_uint32, c_void_p, c_wchar_p

_EMPTY, _INTEGER, _LONG, _DOUBLE, _TEXT, _ERROR, _BOOLEAN, _VARIANT = 0, 2, 3, 5, 8, 10, 11, 12
_NULL, _ARRAY, _BY_REFERENCE = 1, 0x2000, 0x4000
_RELEASE, _GET_IDS_OF_NAMES, _INVOKE = 2, 5, 6  # places in IDispatch's table
_METHOD_OR_PROPERTY = 3
_NO_INTERFACE = ctypes.create_string_buffer(16)


class _Value(ctypes.Union):
    _fields_ = (
        ("pointer", c_void_p),
        ("text", c_wchar_p),
        ("double", ctypes.c_double),
        ("long", c_int32),
        ("short", ctypes.c_int16),
    )


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint16), ("value", _Value), ("unused", c_void_p))


class _Parameters(ctypes.Structure):
    _fields_ = (
        ("arguments", POINTER(_Variant)),
        ("names", c_void_p),
        ("count", c_uint32),
        ("name_count", c_uint32),
    )


class _Exception(ctypes.Structure):
    _fields_ = (
        ("code", c_uint32),
        ("source", c_wchar_p),
        ("description", c_wchar_p),
        ("unused", c_void_p * 4),
        ("status", c_int32),
    )


class ComError(Exception):
    """Its arguments are VBA's Err.Number and Err.Description."""


class Client:
    def __init__(self):
        ctypes.windll.ole32.CoInitialize(None)
        self._ole = ctypes.WinDLL("oleaut32")
        self._ole.SysAllocString.restype = self._ole.SafeArrayCreate.restype = c_void_p
        self._library = self._server = None

    def load_library(self, path):
        try:
            self._library = ctypes.WinDLL(path, winmode=0)
        except OSError:
            return False
        return True

    def enter_folder(self, folder):
        return bool(ctypes.windll.kernel32.SetCurrentDirectoryW(folder))

    def activate(self, command, mode):
        """What went wrong, or "". VBA hands a DLL its texts in the system code page."""
        result = _Variant()
        if self._library.XLPyDLLActivateAuto(
            byref(result), command.encode("mbcs", "replace"), mode
        ):
            return result.value.text
        if self._server:
            self._slot(_RELEASE)(self._server)
        self._server = c_void_p(result.value.pointer) if mode == 1 else None
        return ""

    def invoke(self, method, *values):
        """Late-bound, and with each argument by reference, as VBA passes its variables."""
        number, names = c_int32(), (c_wchar_p * 1)(method)
        find = self._slot(_GET_IDS_OF_NAMES, c_void_p, c_void_p, c_uint32, c_uint32, c_void_p)
        if status := find(self._server, _NO_INTERFACE, names, 1, 0, byref(number)):
            raise ComError(status, "Automation error")

        held = [self._to_com(value) for value in reversed(values)]
        arguments = (_Variant * len(held))(*map(_reference_to, held))
        parameters = _Parameters(arguments, None, len(held), 0)
        result, failure = _Variant(), _Exception()
        call = self._slot(_INVOKE, c_int32, c_void_p, c_uint32, ctypes.c_uint16, *[c_void_p] * 4)
        outputs = byref(parameters), byref(result), byref(failure), byref(c_uint32())
        status = call(self._server, number, _NO_INTERFACE, 0, _METHOD_OR_PROPERTY, *outputs)
        try:
            if status:
                raise ComError(failure.status or status, failure.description or "Automation error")
            return self._from_com(result)
        finally:
            for variant in (*held, result):
                self._ole.VariantClear(byref(variant))

    def _slot(self, place, *argument_types):
        table = ctypes.cast(self._server, POINTER(POINTER(c_void_p)))[0]
        return ctypes.WINFUNCTYPE(c_int32, c_void_p, *argument_types)(table[place])

    def _to_com(self, value):
        """An int is an error cell, since a cell's number is always a float. A tuple is a VBA
        list, and a list of lists is a range's Value2."""
        if value is None:
            return _Variant(_EMPTY)
        if isinstance(value, bool):
            return _Variant(_BOOLEAN, _Value(short=-value))
        if isinstance(value, int):
            return _Variant(_ERROR, _Value(long=value))
        if isinstance(value, float):
            return _Variant(_DOUBLE, _Value(double=value))
        if isinstance(value, str):
            return _Variant(_TEXT, _Value(pointer=self._ole.SysAllocString(value)))
        if isinstance(value, list) and isinstance(value[0], list):
            bounds = (len(value), 1, len(value[0]), 1)
            places = {(r, c): x for r, row in enumerate(value, 1) for c, x in enumerate(row, 1)}
        else:
            bounds, places = (len(value), 0), {(i,): x for i, x in enumerate(value)}
        array = self._ole.SafeArrayCreate(_VARIANT, len(bounds) // 2, _longs(*bounds))
        for place, element in places.items():
            variant = self._to_com(element)
            self._ole.SafeArrayPutElement(c_void_p(array), _longs(*place), byref(variant))
            self._ole.VariantClear(byref(variant))
        return _Variant(_ARRAY | _VARIANT, _Value(pointer=array))

    def _from_com(self, variant):
        if variant.kind == _ARRAY | _VARIANT:
            return self._read_array(c_void_p(variant.value.pointer), ())
        if variant.kind in (_EMPTY, _NULL):
            return None
        if variant.kind == _BOOLEAN:
            return bool(variant.value.short)
        if variant.kind == _TEXT:
            return variant.value.text or ""
        # Any other kind, such as a 64-bit integer, is more than 32-bit Excel can take.
        field = {_INTEGER: "short", _LONG: "long", _DOUBLE: "double"}[variant.kind]
        return getattr(variant.value, field)

    def _read_array(self, array, place):
        if len(place) == self._ole.SafeArrayGetDim(array):
            element = _Variant()
            self._ole.SafeArrayGetElement(array, _longs(*place), byref(element))
            assert not element.kind & _ARRAY, "cells cannot show an array of arrays"
            return self._from_com(element)
        first, last = c_int32(), c_int32()
        self._ole.SafeArrayGetLBound(array, len(place) + 1, byref(first))
        self._ole.SafeArrayGetUBound(array, len(place) + 1, byref(last))
        return [self._read_array(array, (*place, i)) for i in range(first.value, last.value + 1)]

    def call_udf(self, module, name, arguments):
        return self.invoke("CallUDF", module, name, tuple(arguments))

    def add_function(self, name, code):
        """A plain xlwings function, beside ours in the running server."""
        self.invoke(
            "Exec", f"import xlwings, rdt_xl.udfs as ours; ours.{name} = xlwings.func({code})"
        )


def _longs(*numbers):
    return (c_int32 * len(numbers))(*numbers)


def _reference_to(variant):
    if variant.kind == _TEXT:
        address = ctypes.addressof(variant) + _Variant.value.offset
        return _Variant(_BY_REFERENCE | _TEXT, _Value(pointer=address))
    return _Variant(_BY_REFERENCE | _VARIANT, _Value(pointer=ctypes.addressof(variant)))


if __name__ == "__main__":
    client = Client()
    for line in sys.stdin:
        action, *given = json.loads(line)
        try:
            answer = {"result": getattr(client, action)(*given)}
        except ComError as error:
            answer = {"error": error.args}
        # The server's own prints arrive on the same pipe.
        print(f"\nanswer {json.dumps(answer)}", flush=True)
