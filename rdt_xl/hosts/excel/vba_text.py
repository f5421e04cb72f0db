"""VBA source as text: the kept files, and text as VBA code and back.

VBA source is stored in the code page of one Windows language, so ours is plain ASCII
and spells every other letter with ChrW.
"""

import re
from importlib import resources

_RUN = re.compile(r"[ -~]+|.", re.DOTALL)
_PIECE = re.compile(r'"((?:[^"]|"")*)"|ChrW\((\d+)\)')
# Much plain text or a little of any text: VBA limits a line's length and its complexity.
_STATEMENT = re.compile(r"[ -~]{20,300}|.{1,20}", re.DOTALL)


def source_file(name: str) -> str:
    """One of the files kept beside this module, such as `vba/RdtBridge.cls`."""
    return resources.files(__package__).joinpath(name).read_text(encoding="ascii")


def _pieces(run: str) -> list[str]:
    if run.isascii() and run.isprintable():
        return ['"' + run.replace('"', '""') + '"']
    units = run.encode("utf-16-be", "surrogatepass")
    return [f"ChrW({int.from_bytes(units[at : at + 2])})" for at in range(0, len(units), 2)]


def to_expression(text: str) -> str:
    return " & ".join(piece for run in _RUN.findall(text) for piece in _pieces(run)) or '""'


def text_function(name: str, text: str) -> str:
    """A VBA function that returns `text`, however long."""
    first, *others = [to_expression(part) for part in _STATEMENT.findall(text) or [""]]
    body = f"    {name} = {first}\n" + "".join(f"    {name} = {name} & {x}\n" for x in others)
    return f"\nPublic Function {name}() As String\n{body}End Function\n"


def read_text_function(source: str, name: str) -> str:
    body = source.split(f"\nPublic Function {name}()")[1].partition("\nEnd Function")[0]
    units = "".join(
        chr(int(code)) if code else literal.replace('""', '"')
        for literal, code in _PIECE.findall(body)
    )
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
