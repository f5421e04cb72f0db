"""The folder that holds one installation, and the receipt for what it put on the machine."""

import contextlib
import hashlib
import json
import os
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.files import read_file, write_whole
from rdt_xl.hosts.installation import system

HOME_VARIABLE = "RDT_XL_HOME"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def digest_of(path: Path) -> str | None:
    try:
        return digest(path.read_bytes())
    except OSError:
        return None


@dataclass
class Receipt:
    version: str = ""
    interpreter: str = ""
    # Path (from the home folder, or absolute) -> digest. A file that no longer matches is the
    # user's, or another installation's.
    files: dict[str, str] = field(default_factory=dict)
    folders: list[str] = field(default_factory=list)  # those that the installer had to make
    excel_addin: str = ""
    calc_profiles: list[str] = field(default_factory=list)

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self), indent=2).encode()

    @classmethod
    def from_bytes(cls, content: bytes) -> "Receipt":
        """Raises ValueError if it is damaged. Entries added by a later version are ignored."""
        entries = json.loads(content)
        blank = asdict(cls())
        if not isinstance(entries, dict) or any(
            type(entries.get(name, default)) is not type(default) for name, default in blank.items()
        ):
            raise ValueError("not a receipt")
        return cls(**{name: entries.get(name, default) for name, default in blank.items()})


class DamagedReceiptError(UserError):
    """The receipt is there, but cannot be understood."""


@dataclass(frozen=True)
class Home:
    root: Path

    @classmethod
    def chosen(cls, folder: Path | None) -> "Home":
        """`folder`, the launcher's home, the home that this Python lives in, or the usual one."""
        named = sys._xoptions.get(HOME_VARIABLE) or os.environ.get(HOME_VARIABLE)
        if folder is None and named:
            folder = Path(named)
        if folder is not None:
            return cls(Path(os.path.abspath(folder.expanduser())))  # noqa: PTH100 - keeps links
        own = cls(Path(sys.prefix).parent)
        return own if own.receipt_file.is_file() else cls(system.data_folder() / "rdt_xl")

    @property
    def templates(self) -> Path:
        return self.root / "templates"

    @property
    def launcher(self) -> Path:
        return self.root / ("rdt-xl.cmd" if system.is_windows() else "rdt-xl")

    @property
    def interpreter_file(self) -> Path:
        return self.root / "interpreter.txt"

    @property
    def receipt_file(self) -> Path:
        return self.root / "rdt_xl-receipt.json"

    def read_receipt(self) -> Receipt:
        """An empty one if nothing is installed here."""
        if not os.path.lexists(self.receipt_file):
            return Receipt()
        try:
            return Receipt.from_bytes(read_file(self.receipt_file))
        except ValueError:
            raise DamagedReceiptError(
                f"The record of what was installed, {self.receipt_file}, is damaged. "
                "Run the installer again, which writes a new one."
            ) from None

    def salvage_receipt(self) -> Receipt:
        """For an install, which must be able to mend a damaged receipt."""
        try:
            return self.read_receipt()
        except DamagedReceiptError:
            return Receipt()

    def record_folders(self, folders: list[Path]) -> None:
        receipt = self.read_receipt()
        receipt.folders = sorted({*receipt.folders, *map(str, folders)})
        write_whole(self.receipt_file, receipt.to_bytes())

    def require_room(self) -> None:
        """Refuse a folder in which a file of the user's has one of our names."""
        if os.path.lexists(self.receipt_file):
            return
        for path in (self.launcher, self.interpreter_file):
            if os.path.lexists(path):
                raise UserError(
                    f"{path} is in the way, and this installer has no record of making it. "
                    "Move it, or choose another folder with --home."
                )

    def key(self, path: Path) -> str:
        """How the receipt names `path`; `root / key` gives it back."""
        inside = path.is_relative_to(self.root)
        return path.relative_to(self.root).as_posix() if inside else str(path)

    def is_untouched(self, path: Path, receipt: Receipt) -> bool:
        """Whether `path` still holds what this installation put there."""
        written = receipt.files.get(self.key(path))
        return written is not None and written == digest_of(path)

    @contextlib.contextmanager
    def reserved(self) -> Iterator[None]:
        """Keep a second installer out. The system lifts the lock if this one is killed."""
        busy = UserError(f"Another installer is at work in {self.root}. Wait for it to finish.")
        with contextlib.ExitStack() as stack:
            if sys.platform == "win32":
                import msvcrt

                lock = os.open(self.root / "installing", os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)
                stack.callback(os.close, lock)
                try:
                    msvcrt.locking(lock, msvcrt.LK_NBLCK, 1)
                except OSError:  # the error number differs between C libraries
                    raise busy from None
            else:
                import fcntl

                lock = os.open(self.root, os.O_RDONLY)
                stack.callback(os.close, lock)
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise busy from None
                except OSError:
                    pass  # some network drives have no locks
            yield
