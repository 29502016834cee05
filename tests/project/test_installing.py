"""What is shipped, and the environment that make sets up."""

import json
import runpy
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest
from support import ROOT

STRAYS = ["course/keys/1/key.py", "notebooks/lives.csv", "notebooks/examples/mine.csv", "notebooks/mine.py"]
STRAYS += ["notebooks/reports/index.html", "weibnb/secret.csv", "class.csv", "notebooks/assignments/exam.py"]


def test_only_listed_files_are_shipped_and_none_is_missing(tmp_path):
    builders = [pytest.importorskip("hatchling.builders.wheel").WheelBuilder]
    builders += [pytest.importorskip("hatchling.builders.sdist").SdistBuilder]
    listed = subprocess.run(["git", "ls-files"], cwd=ROOT, capture_output=True, text=True)
    if listed.returncode:
        pytest.skip("not a git checkout")
    for name in [*listed.stdout.splitlines(), *STRAYS]:
        (copy := tmp_path / "project" / name).parent.mkdir(parents=True, exist_ok=True)
        copy.write_text("mine") if name in STRAYS else shutil.copy(ROOT / name, copy)
    wheel, sdist = (
        next(b(str(tmp_path / "project")).build(directory=str(tmp_path), versions=["standard"])) for b in builders
    )

    needed = {name for name in listed.stdout.splitlines() if name.startswith(("weibnb/", "notebooks/"))}
    needed.remove("notebooks/ruff.toml")
    setting = "weibnb/publishing/jupyter_server.json"
    with zipfile.ZipFile(wheel) as archive:
        assert {
            name.replace("weibnb/_", "", name.startswith("weibnb/_notebooks"))
            for name in archive.namelist()
            if "dist-info" not in name and ".data/" not in name
        } | {setting} == needed
        assert [name.partition(".data/")[2] for name in archive.namelist() if ".data/" in name] == [
            "data/etc/jupyter/jupyter_server_config.d/weibnb.json"
        ]
    with tarfile.open(sdist) as archive:
        about = {"PKG-INFO", "LICENSE", "README.md", "pyproject.toml", ".gitignore"}
        assert {name.split("/", 1)[1] for name in archive.getnames()} - about == needed


@pytest.mark.skipif(sys.platform == "win32", reason="make is not for Windows")
def test_the_environment_is_rebuilt_only_when_it_must_be(tmp_path, monkeypatch):
    """pip is left out, and the environment borrows this one's, so that nothing is downloaded."""
    main, real, folder, done = (
        runpy.run_path(ROOT / "tools" / "environment.py")["main"],
        subprocess.run,
        tmp_path / ".venv",
        [],
    )

    def run(command, **options):
        if command[1:3] == ["-m", "pip"]:
            done.append(command[-1].removeprefix(str(ROOT)) or "weibnb")
            return subprocess.CompletedProcess(command, 0)
        if command[1:3] == ["-m", "venv"]:
            done.append("rebuild")
            result = real([*command, "--without-pip"], **options)
            (next(folder.glob("lib/python*/site-packages")) / "pip.py").touch()
            return result
        return real(command, **options)

    def steps(*extras):
        done.clear()
        main(folder, set(extras))
        return done

    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(shutil, "which", lambda name: None)
    assert steps() == ["rebuild", "weibnb"]
    assert steps() == []
    assert steps("test") == ["[test]"]
    assert steps() == steps("test") == []

    def other_python():
        (folder / "bin" / "python").unlink()
        (folder / "bin" / "python").write_text("#!/bin/sh\necho 3.9.0 /usr\n")
        (folder / "bin" / "python").chmod(0o755)

    for damage in [
        (folder / "installing").touch,
        (folder / "bin" / "python").unlink,
        lambda: next(folder.glob("lib/python*/site-packages/pip.py")).unlink(),
        lambda: (folder / "installed.json").write_text(json.dumps({"folder": "/elsewhere"})),
        other_python,
    ]:
        damage()
        assert steps() == ["rebuild", "weibnb"]


@pytest.mark.parametrize(
    ("uv", "uvs_status", "used"), [(None, 0, ["python"]), ("uv", 0, ["uv"]), ("uv", 1, ["uv", "python"])]
)
def test_uv_installs_if_it_is_there_and_pip_if_that_fails(monkeypatch, uv, uvs_status, used):
    install, programs = runpy.run_path(ROOT / "tools" / "environment.py")["install"], []

    def run(command):
        programs.append(command[0])
        return subprocess.CompletedProcess(command, uvs_status if command[0] == "uv" else 0)

    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(shutil, "which", lambda name: uv)
    assert (install("python", "."), programs) == (0, used)
