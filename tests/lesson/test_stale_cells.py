"""A reader who changes a parameter is told what to do, at the cell that they run."""

import shutil

import pytest
from jupyter_client.manager import start_new_kernel
from support import LESSONS, ROOT, STORED

from weibnb.catalog.notebooks import Notebook
from weibnb.publishing.kernel import own_kernel

PARAMETERS = "sizes = {}  # sample sizes [levels, 1 to 100]\nseed = 1  # the seed"
SET_UP = 'from weibnb.kit import Report\nreport = Report("mine", globals())'
STUDY, TABLE = "study = {n: 2 * n for n in sizes}", "rows = [study[n] for n in sizes]\nprint(rows)"


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guard")
    (folder / "mine.py").write_text(f'# %% tags=["parameters"]\n{PARAMETERS.format([1, 2])}\n')
    with own_kernel():
        manager, client = start_new_kernel(cwd=folder, startup_timeout=120)
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.fixture
def run(kernel):
    def run(*cells, live=True):
        """What the last of these cells shows."""
        for cell in cells:
            shown = []
            kernel.execute_interactive(
                cell, allow_stdin=live, output_hook=lambda m, shown=shown: shown.append(m["content"])
            )
        parts = [c.get("text") or c.get("data", {}).get("text/markdown") or c.get("evalue", "") for c in shown]
        return "".join(parts)

    assert run(PARAMETERS.format([1, 2]), SET_UP, STUDY, TABLE) == "[2, 4]\n"
    return run


def test_stale_results_are_not_used(run):
    assert "You changed sizes" in run(PARAMETERS.format([3]))
    assert "the cells that make study have not been run since" in run(TABLE)
    assert "the cells that make study have not been run since" in run(SET_UP, TABLE)
    assert run("print(1 + 1)") == "2\n"
    assert run(STUDY, TABLE) == "[6]\n"


def test_going_back_to_the_old_values_needs_no_rerun(run):
    assert run(PARAMETERS.format([3]), PARAMETERS.format([1, 2]), TABLE) == "[2, 4]\n"


def test_a_bad_value_is_named_at_every_cell_that_needs_it(run):
    for cell in [PARAMETERS.format([0]), SET_UP, "fresh = len(sizes)", "print(fresh)", TABLE]:
        assert "Each value of sizes must be from 1 to 100" in run(cell)
    assert run(PARAMETERS.format([5]), SET_UP, STUDY, TABLE) == "[10]\n"


def test_the_rest_of_the_cell_that_begins_a_report_is_not_run(run):
    shown = run(PARAMETERS.format([0]), f"{SET_UP}\nprint(report.parameters['seed'])")
    assert (shown.count("must be from"), "seed" in shown) == (1, False)
    assert run("print(1 + 1)") == "2\n"


def test_a_parameters_cell_may_do_more_than_set_them(run):
    shown = run(PARAMETERS.format([3]) + "\nprint(sizes)")
    assert "You changed sizes" in shown
    assert "after the report began" not in shown


def test_a_default_argument_is_a_result_like_any_other(run):
    assert "This cell was not run" in run(PARAMETERS.format([3]), "def f(rows=study): pass")


@pytest.mark.soak
@pytest.mark.parametrize(
    "path",
    [*(ROOT / "notebooks" / f"{name}.py" for name in LESSONS), STORED / "notebooks_dc02552" / "start_here.py"],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_run_all_with_a_refused_value_leaves_a_sentence_at_each_end_and_no_error(path, tmp_path):
    shutil.copy(path, tmp_path)
    with own_kernel():
        manager, client = start_new_kernel(cwd=tmp_path, startup_timeout=120)
    messages, notices = [], {}
    try:
        cells = [cell.source for cell in Notebook(path).read().cells if cell.cell_type == "code"]
        for place, cell in enumerate(cells):
            code = cell.replace("seed = 1 ", "seed = -1 ")
            reply = client.execute_interactive(
                code, allow_stdin=True, output_hook=lambda message, place=place: messages.append((place, message))
            )
            assert reply["content"]["status"] == "ok", code
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    for place, message in messages:
        assert message["msg_type"] != "error" and message["content"].get("name") != "stderr"
        if text := message["content"].get("data", {}).get("text/markdown"):
            assert "seed must be from 0" in text
            notices[message["content"]["transient"]["display_id"]] = place
        elif message["msg_type"] == "update_display_data":
            del notices[message["content"]["transient"]["display_id"]]
    assert list(notices.values()) == [1, len(cells) - 1]


def test_a_program_that_runs_the_cells_gets_an_error(run, kernel):
    run(PARAMETERS.format([3]), live=False)
    assert kernel.execute_interactive(TABLE, allow_stdin=False, output_hook=len)["content"]["status"] == "error"


def test_a_notebook_may_reuse_a_parameters_name(run):
    assert run("sizes = sizes[:1]", TABLE) == "[2]\n"
    assert "sizes changed after the report began" in run("sizes = [9]", TABLE)


@pytest.mark.parametrize(
    ("cell", "way_back"),
    [
        ("for seed in [1, 2, 4]: pass", "seed = 1"),
        ("%%time\nfor seed in [1, 2, 4]: pass", "seed = 1"),
        ("for seed in [3, 0]: 1 / seed", "seed = 1"),
        ("def seed(): pass", "seed = 1"),
        ("sizes.pop()", "sizes = [1, 2]"),
        ("del sizes", "sizes = [1, 2]"),
    ],
)
def test_an_overwritten_parameter_is_named_at_once_with_the_way_back(run, cell, way_back):
    assert f"To go back, run `{way_back}`" in run(cell)
    assert run("x = 1") == run(way_back) == ""
    assert run(TABLE) == "[2, 4]\n"


def test_a_parameter_that_keeps_its_value_raises_no_alarm(run):
    assert run("[seed for seed in range(5)]; sizes = tuple(sizes); seed = 1.0") == ""


@pytest.mark.parametrize(
    "form",
    ["%%time\n{}", "%time {}", "%%capture\n{}", "exec({!r})", "def f():\n    global mine\n    {}\nf()", "{}\n1 / 0"],
)
def test_a_name_is_seen_to_be_set_again_however_that_is_done(run, form):
    run("mine = list(sizes)", PARAMETERS.format([3]), SET_UP, form.format("mine = list(sizes)"))
    assert run("print(mine)") == "[3]\n"


@pytest.mark.parametrize("form", ["%%time\n{}", "exec({!r})"])
def test_so_is_one_that_is_set_to_the_very_same_object(run, form):
    run("mine = 7", PARAMETERS.format([3]), form.format("mine = 7"))
    assert run("print(mine)") == "7\n"


def test_a_timed_cell_is_watched_like_any_other(run):
    assert "This cell was not run" in run(f"%%time\n{STUDY}", PARAMETERS.format([3]), f"%%time\n{TABLE}")
