"""Every built-in function that we calculate, against Calc or against Excel's documented rules."""

import re
from pathlib import Path

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.formulas import FORMULAE
from openpyxl.worksheet.formula import ArrayFormula

from rdt_xl.hosts.embedded import evaluate_formula, recalculate
from rdt_xl.hosts.embedded.builtins import BUILTINS
from rdt_xl.hosts.embedded.special_forms import SPECIAL_FORMS
from tests.support.calc import convert, make_profile
from tests.support.raw_workbooks import array, calculated, stored_values

# A5 is empty.
INPUTS = {"A1": 1, "A2": 2, "A3": 3, "A4": "x", "A6": "=1/0"} | {
    f"B{row}": value for row, value in enumerate([0.2, 0.4, 0.95, 0.1, 0.9, 0.4], 1)
}

# Each function on the left is called with each of the argument lists on the right.
CALLS = {
    "FALSE NA PI TRUE ROW COLUMN": [""],
    "ABS ATAN COS COSH DEGREES ERF ERFC EVEN EXP GAMMA INT ISEVEN ISODD ODD RADIANS SIGN SIN SINH "
    "TAN TANH NORMSDIST": ["2.5", "-0.7", "A6"],
    "ACOS ASIN FACT GAMMALN GAMMALN.PRECISE LN LOG10 SQRT NORM.S.INV NORMSINV": ["0.3"],
    "ROUND ROUNDUP ROUNDDOWN TRUNC FIXED": ["1.005,2", "1.1*3,1", "4.35,2", "-1250.5,-2"],
    "CEILING CEILING.MATH FLOOR FLOOR.MATH": ["0.3,0.1", "2.1,0.3", "1175.04,24"],
    "ATAN2 COMBIN LOG MOD MROUND PERMUT POWER": ["17,3"],
    "INT": ["4.35*100"],
    "BETA.DIST": ["0.9,20,2,TRUE", "0.9,20,2,FALSE", "1,2,3,FALSE,-1,4"],
    "BETADIST BETA.INV BETAINV": ["0.1,20,2", "0.999,3000,3", "0.3,2,3,-1,4"],
    "BINOM.DIST BINOMDIST": ["2,3000,0.001,TRUE", "2.7,30,0.1,FALSE", "0,5,0,TRUE", "5,5,1,FALSE"],
    "BINOM.INV CRITBINOM": ["100,0.1,0.9", "5,0.5,0.5"],
    "HYPGEOM.DIST": ["1,20,10,400,TRUE"],
    "CHIDIST CHISQ.DIST.RT": ["7,2.7", "40,30"],
    "CHIINV CHISQ.INV CHISQ.INV.RT": ["0.9,2.7", "0.4,10000"],
    "CHISQ.DIST EXPON.DIST EXPONDIST POISSON POISSON.DIST": ["3,4,TRUE", "3,4,FALSE"],
    "POISSON.DIST": ["3000,3000,TRUE"],
    "GAMMA.DIST GAMMADIST LOGNORM.DIST NORM.DIST NORMDIST WEIBULL WEIBULL.DIST": [
        "1.5,3,7,TRUE",
        "1.5,3,7,FALSE",
    ],
    "LOGINV LOGNORM.INV LOGNORMDIST NORM.INV NORMINV STANDARDIZE": ["0.9,4,20"],
    "GAMMA.INV GAMMAINV": ["0.9,3,2", "0.5,3000,1"],
    "NORM.S.DIST": ["-6,TRUE", "1,FALSE"],
    "DAY HOUR ISOWEEKNUM MINUTE MONTH SECOND WEEKDAY WEEKNUM YEAR": ["45351.6789"],
    "DATE TIME": ["2024,14,31"],
    "EDATE EOMONTH WORKDAY": ["45322,1"],
    "DAYS NETWORKDAYS": ["45322,45000"],
    "FV PMT PV": ["0.05,10,-100"],
    "NPV": ["0.1,A1:A5"],
    "CHAR UNICHAR": ["65"],
    "VALUE": ['" 5"', '"90%"', "A5"],
    "ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT ISNUMBER ISTEXT N": ["A1", "A4", "A5", "A6"],
    "ERROR.TYPE": ["A6"],
    "NOT": ["A1", "A5"],
    "T": ["A4"],
    "IFERROR IFNA": ["A6,5", "NA(),5", "A1,5"],
    "HYPERLINK": ['"#S!A1","go"'],
    "IF CHOOSE": ["A1,7,8", "A6,7,8"],
    "IFS": ["A1=2,7,TRUE,8"],
    "SWITCH": ['A4,"X",7,8'],
    "CLEAN CODE LEN LOWER TRIM UNICODE UPPER": ['" wÖrld  2nd é"', "1/3"],
    "CONCAT CONCATENATE EXACT": ['0.1+0.2,"0.3"'],
    "TEXTJOIN": ['"-",TRUE,A1:A5,100*1.1'],
    "LEFT RIGHT REPT": ["1/3,2.9"],
    "MID": ['"abcdef",2,3'],
    "FIND SEARCH": ['"b","aBcb"'],
    "SUBSTITUTE": ['1.5,".",","'],
    "TEXT": [
        '1234.565,"#,##0.00"',
        '0.9995,"0.0#%"',
        '-2.55,"0.0 ""h"";(0.0)"',
        '0.000012345,"0.000E+00"',
        '9.996,"0.00E+00"',
        '12.5,"General"',
        '45000.6,"ddd d mmm yyyy hh:mm"',
        '1.6,"[h]:mm"',
    ],
    "AND AVERAGE COUNT COUNTA COUNTBLANK GEOMEAN MAX MEDIAN MIN OR PRODUCT STDEV STDEV.P STDEV.S "
    "STDEVP SUM SUMSQ VAR VAR.P VAR.S VARP XOR ROWS COLUMNS": ["A1:A5", "A1:A6"],
    "CORREL INTERCEPT RSQ SLOPE SUMPRODUCT": ["A1:A5,B1:B5"],
    "FORECAST FORECAST.LINEAR": ["5,A1:A3,B1:B3"],
    "LARGE SMALL QUARTILE QUARTILE.INC": ["B1:B6,2"],
    "PERCENTILE PERCENTILE.INC": ["B1:B6,0.3"],
    "RANK RANK.EQ": ["0.4,B1:B6"],
    "SUBTOTAL": ["9,A1:A5"],
    "COUNTIF COUNTIFS SUMIF AVERAGEIF": ['B1:B6,">=90%"', "B1:B6,0.4", 'A1:A6,">1"'],
    "COUNTIF": ['A1:A6,"X"', 'A1:A6,"#DIV/0!"', 'A:A,""'],
    "SUMIF AVERAGEIF": ["B1:B6,0.2,A1:A6", "B1:B6,0.4,A1:A6"],
    "SUMIFS AVERAGEIFS MAXIFS MINIFS": ['B1:B6,A1:A6,">1",B1:B6,"<1"'],
    "MATCH": ["2.5,A1:A5", "99,A:A", '"X",A1:A5,0', "2.5,A1:A5,FALSE", "2.5,{9,3,2},-1"],
    "VLOOKUP": ["2.5,A1:B5,2", "2.5,A1:B5,2,FALSE", '"x",A1:B5,2,0', "0,A1:B5,2"],
    "HLOOKUP": ["2.5,{1,2,3;4,5,6},2", "3,{1,2,3;4,5,6},2,FALSE"],
    "LOOKUP": ["99,A1:A5", "2,1/(A1:A3<3),B1:B3", "2,A1:B3"],
    "INDEX": ["A1:B3,2,2", "{1,2;3,4},2,1"],
    "OFFSET": ["A1,2,1"],
    "INDIRECT": ['"B"&2'],
}
OPERATORS = [
    "0.1+0.2=0.3",
    "1-0.9>=0.1",
    "0.3-0.1-0.2",
    '"É"="é"',
    '"a"<"B"',
    '"1"=1',
    '(A5="")+(A5=0)',
    '100*1.1&"|"&1/3&"|"&-0.00001234&"|"&1234567.5&A5',
    '"5"+"10%"',
    "-2^2+50%",
    "SUMPRODUCT(--ISNUMBER(A1:A6))",
    "SUMPRODUCT(LN(A1:A3)*ROW(A1:A3))",
    "SUMPRODUCT(1/COUNTIF(B1:B6,B1:B6))",
    "SUMPRODUCT(BINOMDIST(A1:A3,10,0.1,FALSE))",
    "SUMPRODUCT(LEN(A1:A5))",
    "MATCH(TRUE,INDEX(A1:A3>1,0),0)",
]
ARRAY_FORMULAS = [
    "SUM(TRANSPOSE({1,2})*{1,10})",
    "SUM(IF(B1:B6>0.3,B1:B6))",
    "SUM(IFERROR(A1:A6*2,100))",
    "MAX(MEDIAN(A1:A6),1)",
    "SUM(CHOOSE({1,2},A1:A3,B1:B3))",
]
# Calc lacks these functions, or departs from Excel here.
EXCEL_ONLY = {
    "FILTER({1,2;3,4},{0,1})": [[2], [4]],
    'FILTER({1;2},{0;0},"none")': "none",
    "FILTER({1;2},{1;#N/A})": "#N/A",
    "SEQUENCE(2,2,0,0.5)": [[0, 0.5], [1, 1.5]],
    "XLOOKUP(2,{1;2},{3,4;5,6})": [[5, 6]],
    'XLOOKUP(9,{1;2},{3;4},"none")': "none",
    "XMATCH(1,{1,2,1},0,-1)": 3,
    "LET(x,2,y,x*3,x+y)": 8,
    "SINGLE({4,5})": 4,
    "ANCHORARRAY(#REF!)": "#REF!",
    "INT(NOW())>=TODAY()-1": True,
    "TRUE=1": False,
    "{0,2,-2}^{0;-1}": [["#NUM!", 1, 1], ["#DIV/0!", 0.5, -0.5]],
    "POWER(0,0)": "#NUM!",
    "(-4)^0.5": "#NUM!",
    'MAX(0,{"3",1})': 1,
    'TRUE&1E+21&" "&1E-20': "TRUE1E+21 1E-20",
    "SUMPRODUCT({1,2}>1)": 0,
    'SUMPRODUCT({1,"5"},{2,2})': 2,
    'TEXT(0.9,"0.#%")': "90.%",
    'UPPER("maß")': "MAß",
    "LN(0)": "#NUM!",
    "CHISQ.INV(1.5,2)": "#NUM!",
    'CHISQ.INV("x",2)': "#VALUE!",
    "(0.3-0.1-0.2)*1<0": True,
}
CALLED = [
    f"{'' if name in FORMULAE else '_xlfn.'}{name}({arguments})"
    for names, lists in CALLS.items()
    for name in names.split()
    for arguments in lists
]


def test_every_function_that_we_calculate_is_checked_here():
    formulas = " ".join([*CALLED, *ARRAY_FORMULAS, *EXCEL_ONLY]).replace("_xlfn.", "")
    assert {*BUILTINS, *SPECIAL_FORMS} - set(re.findall(r"([A-Z][A-Z0-9.]*)\(", formulas)) == set()


def test_the_manual_lists_the_functions_that_we_calculate():
    manual = (Path(__file__).parents[3] / "docs" / "refresh.md").read_text(encoding="utf-8")
    listing = manual.partition("## Built-in functions")[2].split("```")[1]
    assert listing.removeprefix("text").split() == sorted({*BUILTINS, *SPECIAL_FORMS})


def agree(*pair):
    # Calc formats some results as dates, which openpyxl then converts.
    ours, calcs = (it if isinstance(it, str | int | float) else to_excel(it) for it in pair)
    if str(calcs).startswith("#"):  # Calc has error codes of its own, saved as #VALUE!
        return ours == calcs or (calcs == "#VALUE!" and str(ours).startswith("#"))
    return ours == (calcs if isinstance(calcs, str | bool) else pytest.approx(calcs, 1e-10, 0))


def test_results_agree_with_calc(tmp_path):
    workbook, formulas = Workbook(), [*CALLED, *OPERATORS, *ARRAY_FORMULAS]
    for cell, value in INPUTS.items():
        workbook.active[cell] = value
    for row, text in enumerate(formulas, 10):
        entry = ArrayFormula(f"D{row}", f"={text}") if text in ARRAY_FORMULAS else f"={text}"
        workbook.active[f"D{row}"] = entry
    source = tmp_path / "builtins.xlsx"
    workbook.save(source)
    [saved] = convert([source], "xlsx", tmp_path / "out", make_profile(tmp_path / "calc", False))
    expected = stored_values(saved.read_bytes())

    for content in (source.read_bytes(), saved.read_bytes()):
        result = recalculate(content)
        ours = stored_values(result.content)
        assert result.kept == []
        pairs = {
            text: (ours[f"D{row}"], expected[f"D{row}"]) for row, text in enumerate(formulas, 10)
        }
        assert {text: pair for text, pair in pairs.items() if not agree(*pair)} == {}


@pytest.mark.parametrize(("formula", "expected"), EXCEL_ONLY.items())
def test_results_follow_excels_rules(formula, expected):
    assert evaluate_formula(formula) == expected


def test_a_function_is_applied_to_every_element_of_a_long_array():
    cells = {f"A{row}": row for row in range(1, 251)} | {"A100": "#N/A"}
    values = calculated(cells | {"B1": array("VLOOKUP(A1:A250,{1,7;2,8},2,FALSE)", "B1:B250")})
    assert [values[f"B{row}"] for row in range(1, 251)] == [7, 8] + ["#N/A"] * 248
