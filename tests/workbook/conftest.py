import shutil

import pytest

from support.books import ROOT
from support.office import running_office


@pytest.fixture(scope="module")
def libreoffice(tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("profile")) as office:
        yield office


@pytest.fixture
def template(libreoffice, tmp_path):
    """Opens a copy of that type's Spanish template in LibreOffice."""

    def opened(ship_type):
        libreoffice.do("open", shutil.copyfile(ROOT / "templates" / f"{ship_type}.es.xlsx", tmp_path / "book.xlsx"))
        return libreoffice

    return opened
