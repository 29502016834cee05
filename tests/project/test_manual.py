"""The manual's examples. A block with a file name is saved, `python` is run, and `sh` holds weibnb commands."""

import json
import re
import shlex

import pytest
from support import LESSONS, PAPERS, ROOT, checks, table, weibnb_command

from weibnb.findings.summary import COUNTED, WORDS
from weibnb.wording import as_sentence

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if {b[0] for b in blocks(p)} & {"sh", "python"}], ids=lambda p: p.name
)
@pytest.mark.soak
def test_examples(page, tmp_path, capsys):
    for language, name, text in blocks(page):
        if name:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, {})
            assert "nan" not in capsys.readouterr().out
        elif language == "sh":
            for program, *arguments in map(shlex.split, text.splitlines()):
                assert program == "weibnb"
                assert weibnb_command(*arguments, cwd=tmp_path).stdout
    if page.name == "extending.md":
        rows = checks(tmp_path / "reports" / "example")
        assert rows["verdict"].tolist() == ["agrees"] * 3
        assert rows["finding"].tolist() == ["confirmed", "confirmed", "depends_on_reading"]


@pytest.mark.xdist_group("reports")
def test_the_manuals_findings_are_those_of_a_run(reports):
    readme, manual = ((ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/replication.md"))
    for name in PAPERS:
        summary = json.loads((reports / name / "run.json").read_text())["summary"]
        findings = summary["findings"]
        for claim, finding in findings["claims"].items():
            mark = "**" if findings["main"][claim] else ""
            assert f"| {mark}{as_sentence(claim)}{mark} | {WORDS[finding].capitalize()} |" in manual
        counts = [table(reports / name, "readings")["reading"].nunique(), len(findings["errata"])]
        counts += [findings["numbers"][finding] for finding in COUNTED]
        assert f"| `{name}` | {' | '.join(map(str, counts))} |" in manual
    for name in set(LESSONS) - {"all_methods"}:  # its shared run is a short one, so the site's test has it
        assert json.loads((reports / name / "run.json").read_text())["summary"]["finding"] in readme


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
