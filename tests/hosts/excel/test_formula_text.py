import pytest

from rdt_xl.hosts.excel.formula_text import (
    Call,
    find_calls,
    with_absolute_references,
    without_paths,
)


@pytest.mark.parametrize(
    ("written", "bare"),
    [
        (r"='C:\Users\kim\XLSTART\rdt_xl.xlam'!RDT_K(5,2,A1,B1)", "=RDT_K(5,2,A1,B1)"),
        (r"=@'C:\O''Neil (QA)\RDT_XL.XLAM'!rdt_k(1)*2", "=@RDT_K(1)*2"),
        (r"='\\srv\품질\rdt_xl.xlam'!RDT_K(rdt_xl.xlam!RDT_UNITS(1))", "=RDT_K(RDT_UNITS(1))"),
        ("='file:///home/kim/rdt_xl.xlam'!RDT_K('My sheet'!A1#)", "=RDT_K('My sheet'!A1#)"),
        ("=_xludf.RDT_K(1,\n 2)", "=RDT_K(1,\n 2)"),
        ('="it\'s "&rdt_xl.xlam!RDT_VERSION()', '="it\'s "&RDT_VERSION()'),
        ("=T[Kim''s]+rdt_xl.xlam!RDT_K(T[a'[b])", "=T[Kim''s]+RDT_K(T[a'[b])"),
    ],
)
def test_paths_to_the_addin_are_dropped(written, bare):
    assert without_paths(written) == bare


@pytest.mark.parametrize(
    "formula",
    [
        "=RDT_rate*(1+A1)",
        "=RDT_OWN_MACRO(1)+MY_RDT_K(1)",
        "=SUM(RDT_K!A1:A3)+'RDT_K(old)'!A1",
        '="rdt_xl.xlam!RDT_K(""5"")"',
        r"='C:\other.xlsm'!RDT_K(1)+not_rdt_xl.xlam!RDT_K(1)",
        "=SUM(Plans[RDT_K(a)],Plans[[#All],[RDT_K(b)]])",
    ],
)
def test_lookalikes_are_not_ours(formula):
    assert find_calls(formula) == []
    assert without_paths(formula) == formula


def test_arguments_are_split_only_at_their_own_commas():
    formula = '=IF(A1,RDT_K({1,2;3,4}, RDT_VERSION(),,"a,)",(A1,B1),T[[#This Row],[x,y]]),0)'
    arguments = ["{1,2;3,4}", "RDT_VERSION()", "", '"a,)"', "(A1,B1)", "T[[#This Row],[x,y]]"]
    assert find_calls(formula) == [Call("RDT_K", arguments), Call("RDT_VERSION", [])]


@pytest.mark.parametrize(
    ("written", "absolute"),
    [
        ("=RDT_K(C6:C46,R1,$D5,E$5,$F$6)", "=RDT_K($C$6:$C$46,$R$1,$D$5,$E$5,$F$6)"),
        ("=SUM(C:C,3:4,Q1!RC2,'a C6'!B2:B3)", "=SUM($C:$C,$3:$4,Q1!$RC$2,'a C6'!$B$2:$B$3)"),
        ('=LOG10(2E3)&"C6"&prior_R0&R0_low&T1[C6]', '=LOG10(2E3)&"C6"&prior_R0&R0_low&T1[C6]'),
    ],
)
def test_only_references_are_made_absolute(written, absolute):
    assert with_absolute_references(written) == absolute
