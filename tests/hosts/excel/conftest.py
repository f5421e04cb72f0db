from pathlib import Path

import pytest

from rdt_xl.hosts.excel import build_addin
from tests.support.udf_server import UdfServer
from tests.support.vba_excel import Excel, Machine, read_vba


@pytest.fixture(scope="session")
def addin():
    return build_addin(Path(r"C:\My Apps\env\Scripts\python.exe"), Path(r"C:\My Apps\templates"))


@pytest.fixture(scope="session")
def modules(addin):
    return read_vba(addin)


@pytest.fixture(scope="session")
def server():
    with UdfServer() as running:
        yield running


@pytest.fixture
def excel(modules, server):
    return Excel(modules, Machine(server))
