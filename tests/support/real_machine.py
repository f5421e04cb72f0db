"""For the VBA interpreter: real Windows, xlwings' real DLL and real COM, through com_client.py."""

import json
import subprocess
import sys
from pathlib import Path

from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import error

from tests.support.udf_server import com_error
from tests.support.vba_excel import from_vba, to_vba


class RealMachine(VBAObject):
    def __init__(self, variables, folder):
        self._folder = folder
        # Not the launcher of a virtual environment, so that this is the process with the DLL.
        command = [sys._base_executable, "-I", Path(__file__).with_name("com_client.py")]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(command, env=variables, cwd=folder, **pipes)

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.process.communicate(timeout=60)

    def _ask(self, *request):
        self.process.stdin.write(json.dumps(request).encode() + b"\n")
        self.process.stdin.flush()
        line = next(line for line in self.process.stdout if line.startswith(b"answer "))
        answer = json.loads(line.removeprefix(b"answer "))
        if "error" in answer:
            raise error(*answer["error"])
        return answer["result"]

    def in_server(self, expression):
        """Its value in the add-in's Python."""
        self._ask("add_function", "probe", "lambda code: eval(code)")
        return self._ask("call_udf", "rdt_xl.udfs", "probe", [expression])

    @method
    def LoadLibrary(self, path):
        return to_vba(int(self._ask("load_library", path)))

    @method
    def EnterFolder(self, folder):
        return to_vba(int(self._ask("enter_folder", folder.strip("\0") or str(self._folder))))

    @method
    def Pause(self, milliseconds):
        pass

    @method
    def Activate(self, command, mode):
        return self._ask("activate", command, int(mode))

    @method
    def CallUDF(self, module, name, arguments):
        given = from_vba(arguments, lambda found: com_error(found.number))
        return to_vba(self._ask("call_udf", module, name, given))
