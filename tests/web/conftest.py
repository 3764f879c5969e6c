import pytest

from support.page import served


@pytest.fixture(scope="module")
def page_server(tmp_path_factory):
    with served(tmp_path_factory.mktemp("server")) as server:
        yield server
