"""Both routes behind one interface, and xlwings' Windows code running on a stand-in for pywin32."""

import atexit
import ctypes
import datetime
import importlib
import sys
from types import SimpleNamespace
from unittest import mock

import pytest

from excel.routes import LambdaRoute, UdfRoute
from support.books import plain_book, run

PYWIN32 = (
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui", "win32process", "win32timezone"),
    *("win32com", "win32com.client", "win32com.server", "win32com.server.dispatcher", "win32com.server.policy"),
    "win32com.server.util",
)


def pywin32_stand_in():
    modules = {name: mock.MagicMock(name=name) for name in PYWIN32}
    modules["pythoncom"].__file__ = "pythoncom.dll"
    modules["pywintypes"].TimeType = datetime.datetime
    modules["pywintypes"].IID = str
    modules["pywintypes"].com_error = type("com_error", (Exception,), {})
    client = modules["win32com.client"]
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(client, name, type(name, (), {}))
    modules["win32com"].client = client
    modules["win32com"].server.util.unwrap.side_effect = ValueError  # no argument is a wrapped Python object
    return modules


@pytest.fixture(scope="package")
def windows():
    """xlwings' real decorators, converters, COM server and VBA generator, and our module imported under them."""
    xlwings = pytest.importorskip("xlwings")
    with pytest.MonkeyPatch.context() as patch:
        if sys.platform != "win32":
            for name, module in pywin32_stand_in().items():
                patch.setitem(sys.modules, name, module)
            for name in ("oledll", "windll", "PyDLL"):
                patch.setattr(ctypes, name, mock.MagicMock(), raising=False)
            platform = importlib.import_module("xlwings._xlwindows")
            atexit.unregister(platform.cleanup)
            patch.setattr(xlwings, "engines", {"excel": xlwings.Engine(impl=platform.engine)})
        udfs, server = map(importlib.import_module, ("xlwings.udfs", "xlwings.com_server"))
        for name in ("func", "arg", "ret"):
            patch.setattr(xlwings, name, getattr(udfs, f"xl{name}"))
        module = importlib.reload(importlib.import_module("lightship.excel.udfs"))
        yield SimpleNamespace(udfs=udfs, server=server.XLPython(), module=module)


@pytest.fixture(scope="package")
def lambdas(tmp_path_factory):
    """ironcalc opens the file that add-functions wrote: our own reader and evaluator take no part."""
    path = plain_book(tmp_path_factory.mktemp("lambdas") / "book.xlsx", Calls=[])
    assert run("excel", "add-functions", path).status == 0
    return LambdaRoute(pytest.importorskip("ironcalc").load_from_xlsx(str(path)), sheet=2)


@pytest.fixture
def udfs(windows):
    return UdfRoute(windows.server)


@pytest.fixture(params=["lambdas", "udfs"])
def route(request):
    return request.getfixturevalue(request.param)
