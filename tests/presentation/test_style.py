import pytest

from weibnb.kit import log_axis, panels


@pytest.mark.parametrize(
    ("value", "label"), [(0.002, "0.002"), (5e6, "5,000,000"), (1e7, "10⁷"), (2.5e10, "2.5×10¹⁰"), (1e-5, "10⁻⁵")]
)
def test_a_logarithmic_axis_is_labelled_as_people_write(value, label):
    _, axes = panels()
    log_axis(axes)
    assert axes.xaxis.get_major_formatter()(value) == label
