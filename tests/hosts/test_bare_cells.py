import random
from xml.etree import ElementTree

import pytest
from openpyxl.utils import get_column_letter

from rdt_xl.hosts.bare_cells import bare_spans, without
from rdt_xl.hosts.embedded import recalculate
from tests.support.raw_workbooks import FIRST_SHEET, MAIN, build, parts_of, stored_values


def formatted_sheet(contents, rows, columns, bare='<c r="{}" s="0"/>'):
    """Every cell has a format, and those in `contents` have that XML inside."""

    def cell(name):
        return f'<c r="{name}" {contents[name]}</c>' if name in contents else bare.format(name)

    letters = [get_column_letter(column) for column in range(1, columns + 1)]
    data = "".join(
        f'<row r="{row}">{"".join(cell(f"{it}{row}") for it in letters)}</row>' for row in rows
    )
    return f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData></worksheet>'


def numbers_in(xml):
    rows = ElementTree.fromstring(xml).iterfind(".//{*}row")
    return [(row.get("r"), it.get("r"), it[0].text) for row in rows for it in row if len(it)]


@pytest.mark.parametrize("bare", ['<c r="{}" s="0"/>', '<c s="0" r="{}" t="n"></c>\n'])
@pytest.mark.parametrize("prefix", ["", "x:"])
@pytest.mark.parametrize("seed", range(6))
def test_only_the_cells_in_use_are_left(seed, prefix, bare):
    draw = random.Random(seed)
    names = [f"{get_column_letter(draw.randint(1, 90))}{draw.randint(1, 12)}" for _ in range(seed)]
    text = formatted_sheet(dict.fromkeys(names, "><v>7</v>"), range(1, 13), 90, bare)
    if prefix:
        text = text.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns", "xmlns:x")
    xml = text.encode()
    rest = without(xml, bare_spans(xml))
    assert numbers_in(rest) == numbers_in(xml)
    assert len(rest) < 200 + 500 * seed < len(xml) / 5


@pytest.mark.parametrize(
    "cell", ["<c><v>1</v></c>", "<!-- </c></row> -->", '<c r="A99" t="inlineStr"/>']
)
def test_nothing_is_skipped_where_that_could_change_a_value(cell):
    text = formatted_sheet({}, range(1, 50), 3)
    xml = text.replace("</sheetData>", f'<row r="99">{cell}</row></sheetData>').encode()
    assert bare_spans(xml) == []


def test_an_array_fills_bare_cells_and_missing_rows_in_order():
    contents = {
        "B2": 'cm="1"><f t="array" ref="B2">_xlfn.SEQUENCE(4,2)</f>',
        "A40": "><f>SUM(B1:C30)</f>",
    }
    xml = formatted_sheet(contents, [1, 2, 3, *range(5, 90)], 60)
    content = recalculate(build(xml)).content
    expected = {f"{'BC'[n % 2]}{2 + n // 2}": n + 1 for n in range(8)}
    assert stored_values(content) == expected | {"A40": 36}
    sheet = ElementTree.fromstring(parts_of(content)[FIRST_SHEET])
    rows = sheet.findall(".//{*}row")
    assert [int(row.get("r")) for row in rows] == list(range(1, 90))
    assert [len(row) for row in rows[:6]] == [60, 60, 60, 2, 60, 60]
    assert all(cell.get("s") == "0" for cell in rows[4])
