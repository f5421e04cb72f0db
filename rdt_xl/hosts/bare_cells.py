"""Finding the cells and rows of a sheet's XML that hold only a format, so as not to parse them.

Columns formatted down to the last row make ten million of them, around a list of a few rows.
"""

import re
from collections.abc import Iterator

Span = tuple[int, int]  # byte offsets, from and up to

_SHORTEST_RUN = 500  # bytes; fewer are parsed as quickly as they are skipped
_SHEET_DATA = re.compile(rb"<((?:\w+:)?)sheetData\s*>")
_NUMBERED_TAG = re.compile(rb"""<(?:\w+:)?(?:c|row)\s(?:[^>]*?\s)?r=["']([A-Z]*)(\d+)[^>]*>""")


def bare_spans(xml: bytes) -> list[Span]:
    """The stretches, in order, without which the sheet has the same values in the same places."""
    opening = _SHEET_DATA.search(xml)
    if not opening or (end := xml.rfind(b"</%ssheetData" % opening[1])) < opening.end():
        return []
    prefix = opening[1]
    # Whatever is not an end tag, or a cell or row that states its place, counts as content.
    content = re.compile(
        rb"<(?!%(p)sc r=|/|%(p)srow r=|%(p)s(?:c|row)\s[^>]*?\sr=)([!?]|%(p)s(?:c|row)\b)?"
        % {b"p": prefix}
    )
    spans: list[Span] = []
    start, in_cell = opening.end(), False
    for found in content.finditer(xml, start, end):
        if found[1]:
            return []  # a comment can hide tags, and an unnumbered cell counts on those before it
        if found.start() - start > _SHORTEST_RUN:
            spans += _between(xml, prefix, start, found.start(), in_cell, before_cell=True)
        start, in_cell = found.end(), True
    if end - start > _SHORTEST_RUN:
        spans += _between(xml, prefix, start, end, in_cell, before_cell=False)
    # A cell of type "str" or "inlineStr" holds empty text even with no element inside it.
    return [span for span in spans if span[0] < span[1] and xml.find(b'tr"', *span) < 0]


def _between(
    xml: bytes, prefix: bytes, start: int, end: int, after_cell: bool, before_cell: bool
) -> Iterator[Span]:
    """What lies between two cells with content, but for the tags of their own rows."""
    if after_cell:
        closing = b"</%sc>" % prefix
        if (start := xml.find(closing, start, end)) < 0:
            return
        start += len(closing)
    if before_cell and (end := xml.rfind(b"<%sc " % prefix, start, end)) < 0:
        return
    next_row = xml.rfind(b"<%srow " % prefix, start, end) if before_cell else end
    if after_cell:
        closing = b"</%srow>" % prefix
        if (row_end := xml.find(closing, start, end)) < 0:
            if xml.find(b"row", start, end) < 0:
                yield start, end
            return
        yield start, row_end
        start = row_end + len(closing)
    if next_row >= start:
        yield start, next_row
        if before_cell:
            yield xml.index(b">", next_row) + 1, end


def without(xml: bytes, spans: list[Span]) -> bytes:
    starts = [0, *(end for _, end in spans)]
    ends = [*(start for start, _ in spans), len(xml)]
    return b"".join(xml[start:end] for start, end in zip(starts, ends, strict=True))


def numbered_tags(xml: bytes, span: Span) -> Iterator[re.Match[bytes]]:
    """The start tags in a bare span. The groups are the column's letters, if any, and the row."""
    return _NUMBERED_TAG.finditer(xml, *span)
