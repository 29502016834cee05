from weibnb.findings.checks import Checks
from weibnb.findings.summary import claims_in_brief
from weibnb.kit import Evidence


def test_main_conclusions_come_first_and_each_sentence_before_its_label():
    checks = Checks()
    checks.margin("a detail", Evidence(1, "by a mile"), section="Section 2")
    checks.margin("the <point>", Evidence([1, -1], "by a hair"), section="Section 5", main=True)
    checks.erratum("Eq. 3", "A sign.")
    brief = claims_in_brief(checks.findings())
    parts = [
        "The &lt;point&gt; (Section 5).",
        "by a hair",
        "Holds in part",
        "A detail",
        "by a mile",
        "Confirmed",
        "Errata",
    ]
    places = [brief.index(part) for part in parts]
    assert places == sorted(places)
    assert len(checks.frame()) == 2


def test_a_record_with_no_sentences_is_still_shown():
    numbers = dict.fromkeys(["confirmed", "contradicted", "depends_on_reading", "undecided", "implied"], 1)
    released = {"claims": {"it works": "confirmed"}, "as_run": {}, "numbers": numbers | {"not_comparable": 0}}
    assert "It works." in claims_in_brief(released)
