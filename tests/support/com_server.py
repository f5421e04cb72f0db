"""Runs Python code that starts xlwings' COM server, with pywin32 replaced by stand-ins.

Everything of xlwings is real: its decorators, `serve`, `CallUDF` and the Windows converters.
Calls come as JSON lines instead of COM messages. This is a process of its own, as it is under
Excel, so the stand-ins reach no other test. `udf_server.py` is the other end.
"""

import asyncio  # noqa: F401 - loaded while the platform is still the real one
import ctypes
import importlib
import json
import math
import sys
import traceback
from unittest import mock

PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone"
    " win32com win32com.client win32com.server win32com.server.dispatcher"
    " win32com.server.policy win32com.server.util"
)


def stand_in_for_pywin32():
    for name in PYWIN32.split():
        sys.modules[name] = module = mock.MagicMock(name=name)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, module)
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    sys.modules["pywintypes"].TimeType = type("TimeType", (), {})
    sys.modules["pywintypes"].com_error = type("com_error", (Exception,), {})
    sys.modules["pywintypes"].IID = str
    sys.modules["win32com.server.policy"].DefaultPolicy = object
    sys.modules["win32com.server.util"].wrap = lambda served, interface: served
    sys.modules["win32com.server.util"].unwrap = lambda value: None
    events = sys.modules["win32event"]
    events.MsgWaitForMultipleObjects = lambda *arguments: events.WAIT_OBJECT_0
    sys.modules["pythoncom"].PumpWaitingMessages = answer_one_call
    sys.modules["pythoncom"].__file__ = "pythoncom.dll"
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = mock.MagicMock()
    # xlwings loads these if they happen to be installed, which is slow.
    sys.modules.update(dict.fromkeys(("pandas", "matplotlib", "PIL", "polars")))

    # What xlwings imports must load while the platform is still the real one. On Windows a
    # second copy of xlwings would keep its exit hook, which ends Excels.
    if sys.platform != "win32":
        importlib.import_module("xlwings")
    for name in [name for name in sys.modules if name.partition(".")[0] == "xlwings"]:
        del sys.modules[name]
    with mock.patch("sys.platform", "win32"):
        importlib.import_module("xlwings")
    # With no window in sight, the real sweep would end every Excel of whoever runs the tests.
    sys.modules["xlwings._xlwindows"].Apps.cleanup = lambda: None


def from_com(value):
    """pywin32 gives an array as tuples."""
    return tuple(map(from_com, value)) if isinstance(value, list) else value


def check_crosses_com(value):
    """Only what every Excel can take: 32-bit Excel has no 64-bit integer, and none has NaN."""
    if isinstance(value, list):
        assert value, "an empty array"
        for element in value:
            check_crosses_com(element)
    elif isinstance(value, int):
        assert abs(value) < 2**31, value
    else:
        assert isinstance(value, str) or (isinstance(value, float) and math.isfinite(value)), value


def answer_one_call():
    """True ends xlwings' message loop."""
    line = sys.stdin.readline()
    if not line:
        return True
    class_id = sys.modules["pythoncom"].MakePyFactory.call_args.args[0]
    server = sys.modules["win32com.server.policy"].DefaultPolicy()._CreateInstance_(class_id, None)
    try:
        answer = {"result": server.CallUDF(*from_com(json.loads(line)))}
        check_crosses_com(answer["result"])
    except Exception:
        answer = {"error": traceback.format_exc()}
    print(json.dumps(answer), file=sys.__stdout__, flush=True)
    return False


if __name__ == "__main__":
    sys.stdout = sys.stderr
    stand_in_for_pywin32()
    exec(sys.argv[1], {})
