"""Every example of the manual runs, and the project's housekeeping files agree."""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import steinercut
from helpers import ROOT, python
from steinercut.bench.campaign import Campaign
from steinercut.bench.printed import read_printed
from steinercut.cli import bench

EXAMPLES = ROOT / "docs" / "examples"
TOWN = ROOT / "instances" / "town"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(language):
    found = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.stem)


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    return tmp_path


def run_commands(commands, folder):
    script = f'steinercut() {{ "$PYTHON" -m steinercut "$@"; }}\n{commands}'
    environment = os.environ | {"PYTHON": sys.executable}
    done = subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    return done.stdout


@pages_with("python")
def test_the_python_of_a_page(page, clone):
    assert python("\n".join(blocks(page, "python")), cwd=clone)


@pages_with("sh")
def test_the_commands_of_a_page(page, clone):
    assert run_commands("\n".join(blocks(page, "sh")), clone)


def test_the_campaign_file_and_the_printed_table(clone):
    campaign, printed = blocks(ROOT / "docs" / "campaigns.md", "toml")
    (clone / "campaign.toml").write_text(campaign)
    (clone / "printed.toml").write_text(printed)
    instances, methods, seeds = 5, 2, 3
    assert len(Campaign(clone / "campaign.toml").jobs()) == instances * methods * seeds
    assert [len(table.rows) for table in read_printed(clone / "printed.toml")] == [2]


@pytest.mark.parametrize("name", ["benchmarks", "papers"])
def test_the_commands_behind_our_figures_name_real_campaigns_and_flags(name):
    """They take hours and third-party files, so they are not run."""
    parser = argparse.ArgumentParser()
    bench.register(parser.add_subparsers())
    page = (ROOT / "docs" / f"{name}.md").read_text()
    commands = re.findall(r"^    steinercut (bench .*)", page, re.MULTILINE)
    assert commands
    for words in commands:
        options = parser.parse_args(shlex.split(words))
        methods = Campaign(ROOT / options.campaign)._settings["methods"]
        assert set(options.methods or ()) <= set(methods), words


def test_the_main_job_of_the_readme(clone):
    [job] = re.findall(r"\.venv/bin/(steinercut .*?[^\\])\n", PAGES[0].read_text(), re.DOTALL)
    assert "optimal" in run_commands(job, clone)
    assert "proven optimal" in (clone / "route.html").read_text()


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("with_*.py")), ids=lambda path: path.stem)
def test_each_outside_solver_proves_our_optimum(path):
    ours = python(
        "import network, steinercut; print(steinercut.solve(network.instance).objective)",
        cwd=EXAMPLES,
    )
    assert python(path.read_text(), cwd=EXAMPLES).splitlines()[-1] == ours


def test_the_town_is_what_its_script_makes(tmp_path):
    subprocess.run([sys.executable, shutil.copy(TOWN / "make.py", tmp_path)], check=True)
    made = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert len(made) > 1 and made == {name: Path(TOWN, name).read_bytes() for name in made}


def test_a_depot_that_is_named_after_a_stop_is_listed_once():
    instance = steinercut.read(TOWN / "town.osm", stops=TOWN / "stops.csv", depot="Depot")
    result = steinercut.solve(instance)
    assert [stop["role"] for stop in result.stops if stop["name"] == "Depot"] == ["start", "end"]
    assert len(result.snaps) == len(result.stops) - 1 == 24


def test_pre_commit_has_the_versions_of_ci():
    pinned = [line for line in (ROOT / ".ci" / "tools.txt").read_text().split() if "==" in line]
    assert re.findall(r"\S+==\S+", (ROOT / ".pre-commit-config.yaml").read_text()) == pinned


def test_the_benchmarks_cities_are_drawn_from_a_public_file(tmp_path):
    """Node 1 is a zone, and node 5 has no way back."""
    links = [(1, 2), (2, 1), (2, 3), (3, 4), (4, 2), (4, 5)]
    rows = "".join(f"\t{u}\t{v}\t900\t0.25\t1\t;\n" for u, v in links)
    (tmp_path / "net.tntp").write_text(f"<FIRST THRU NODE> 2\n~ tail head\n{rows}")
    script = [sys.executable, ROOT / "benchmarks" / "cities.py", "ring", "net.tntp"]
    for more in ([], ["--fleet"]):
        subprocess.run([*script, "--unit", "1000", "--stops", "2", *more], cwd=tmp_path, check=True)
    values = {
        path.stem: steinercut.solve(steinercut.read(path)).objective
        for path in (tmp_path / "cities").iterdir()
    }
    assert len(values) == 4 and values["ring-one-way-2"] == values["ring-loads-2"] == 750


def test_the_guides_branch_and_cut_proves_our_optimum_on_both_solvers():
    data, *programs = blocks(ROOT / "docs" / "guides" / "own-solver.md", "python")[-3:]
    given = {}
    exec(data, given)
    jobs = [{"node": v, "delivery": int(load)} for v, load in enumerate(given["demands"]) if v]
    vans = [{"start": 0, "count": None, "capacity": given["capacity"]}]
    fleet = {
        "problem": "fleet",
        "costs": given["distances"].tolist(),
        "jobs": jobs,
        "vehicles": vans,
    }
    ours = str(steinercut.solve(steinercut.from_dict(fleet)).objective)
    for program in programs:
        assert len((data + program).splitlines()) < 60
        assert python(data + program).splitlines()[-1] == ours
