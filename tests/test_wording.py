"""Numbers in sentences."""

import pytest

from weibnb.kit import number

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning", "error::RuntimeWarning")


def test_no_number_reads_as_thousands():
    assert [number(value) for value in (3, 2.5, 66.5, 3000, 0.25)] == ["3", "2.5", "66.50", "3,000", "0.2500"]
