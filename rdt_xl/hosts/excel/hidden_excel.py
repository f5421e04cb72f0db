"""A hidden Excel of the doctor's own, driven through COM. Windows only.

xlwings is not used for this: when it quits an Excel, it force-ends others too.
"""

import contextlib
import datetime
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rdt_xl.hosts.errors import UserError

_PATIENCE_SECONDS = 300  # xlwings' DLL alone may wait two minutes for Python
_QUITTING_SECONDS = 10
_AS_THE_USER_SET_IT = 2  # msoAutomationSecurityByUI


class Process:
    """Held by a handle, since a process id can pass to another program."""

    def __init__(self, window: int) -> None:
        import win32api
        import win32con
        import win32process

        rights = win32con.PROCESS_TERMINATE | win32con.PROCESS_QUERY_INFORMATION
        _, process_id = win32process.GetWindowThreadProcessId(window)
        self._handle = win32api.OpenProcess(rights | win32con.SYNCHRONIZE, False, process_id)
        self.started: datetime.datetime = win32process.GetProcessTimes(self._handle)["CreationTime"]

    def end(self, grace_seconds: float = 0) -> None:
        import win32api
        import win32event

        waited = win32event.WaitForSingleObject(self._handle, int(grace_seconds * 1000))
        if waited == win32event.WAIT_TIMEOUT:
            with contextlib.suppress(win32api.error):  # it ended in this very moment
                win32api.TerminateProcess(self._handle, 1)


def _dispatch() -> Any:
    import win32com.client

    return win32com.client.DispatchEx("Excel.Application")


class HiddenExcel:
    def __init__(self, application: Any) -> None:
        self.application = application
        self.was_stuck = False
        self._books: list[Any] = []

    def add_workbook(self) -> Any:
        self._books.append(self.application.Workbooks.Add())
        return self._books[-1]

    def open_read_only(self, path: Path) -> Any:
        self._books.append(self.application.Workbooks.Open(str(path), 0, True))  # links as they are
        return self._books[-1]

    @classmethod
    @contextlib.contextmanager
    def started(cls) -> Iterator["HiddenExcel"]:
        # Windows' clock moves in steps.
        asked = datetime.datetime.now(datetime.UTC) - datetime.timedelta(milliseconds=100)
        excel = cls(_dispatch())
        process = Process(excel.application.Hwnd)
        if process.started < asked:
            raise UserError("Windows handed over an Excel that was running already. Close it.")

        def give_up() -> None:  # a dialog in a hidden Excel would wait for ever
            excel.was_stuck = True
            process.end()

        watchdog = threading.Timer(_PATIENCE_SECONDS, give_up)
        watchdog.start()
        try:
            excel.application.DisplayAlerts = False
            # An Excel started by a program would run every macro, whatever the Trust Center says.
            excel.application.AutomationSecurity = _AS_THE_USER_SET_IT
            yield excel
        finally:
            try:
                if excel._quit():
                    process.end(_QUITTING_SECONDS)
            finally:
                watchdog.cancel()

    def _quit(self) -> bool:
        """False if it is left to the user: a workbook that they open meanwhile can land in it."""
        application, self.application = self.application, None
        while self._books:
            with contextlib.suppress(Exception):  # Excel may be gone
                self._books.pop().Close(False)
        with contextlib.suppress(Exception):
            if application.Workbooks.Count:
                with contextlib.suppress(Exception):
                    application.DisplayAlerts = application.UserControl = application.Visible = True
                return False
            application.Quit()
        return True
