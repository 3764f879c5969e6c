import pytest

from support.cases import assert_holds, cases


@pytest.mark.parametrize("case", cases("imports") + cases("reading"))
def test_a_kind_of_real_file_is_read(case, tmp_path):
    assert_holds(case, tmp_path)
