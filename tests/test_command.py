import json
import os
import pty
import select
import signal
import subprocess
import sys

import pytest
import samples
from helpers import ROOT, command

INSTANCE = ROOT / "instances" / "stsp.json"


def test_solve_write_and_check(tmp_path):
    done = command(
        "solve", INSTANCE, "-o", "r.json", "-o", "r.csv", "--plot", "r.png", cwd=tmp_path
    )
    result = json.loads((tmp_path / "r.json").read_text())
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(f"status     optimal\nobjective  {result['objective']}\n")
    assert (tmp_path / "r.png").read_bytes().startswith(b"\x89PNG")
    assert command("check", INSTANCE, tmp_path / "r.json").stdout.startswith("valid")
    (tmp_path / "r.json").write_text(json.dumps(result | {"objective": 1}))
    refused = command("check", INSTANCE, tmp_path / "r.json")
    assert refused.returncode == 1 and refused.stdout.startswith("invalid")


@pytest.mark.parametrize("solver", ["cplex", "scip", "gurobi"])
def test_solvers_are_silent_unless_asked_and_leave_no_files(solver, tmp_path):
    words = [
        "solve",
        INSTANCE,
        "--json",
        "--method",
        "two-index",
        "--solver",
        solver,
        "--threads",
        2,
    ]
    quiet, loud = command(*words, cwd=tmp_path), command(*words, "-v", cwd=tmp_path)
    assert (
        json.loads(quiet.stdout)["stats"]["solver"]
        == json.loads(loud.stdout)["stats"]["solver"]
        == solver
    )
    assert quiet.stderr == "" != loud.stderr
    assert not list(tmp_path.iterdir())


def test_exit_codes(file, tmp_path):
    path = file(samples.STTSP)
    assert command("solve", path, "--required", "1", "3", "--depot", "2").returncode == 0
    assert command("solve", file(samples.STTSP.replace("\n3\n", "\n4\n"), "apart")).returncode == 1
    for words, cause in (
        ([tmp_path / "missing"], "No such file"),
        ([path, "--method", "two_index"], "did you mean 'two-index'"),
        ([path, "--depot", "9"], "node 9 is not in the network"),
        ([path, "--time-limit", "nan"], "time limit"),
        ([path, "-o", path], "overwrite an input"),
        ([path, "-o", tmp_path / "no" / "r.json"], "folder is missing"),
        (
            [
                ROOT / "instances/ordered-tours.json",
                "--method",
                "branch-and-price",
                "--solver",
                "cplex",
            ],
            "no way to add columns",
        ),
    ):
        done = command("solve", *words)
        assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr


def test_clock_times_and_a_map_from_the_command_line(file, tmp_path):
    stops = file("name,lat,lon,earliest,latest\nMill,50.0101,7,09:00,10:00\n", "stops")
    posed = [file(samples.OSM), "--stops", stops, "--depot", 1, "--profile", "walk"]
    posed += ["--snap", "street", "--start", "8:00", "--horizon", "18:00", "--time-unit", "minutes"]
    done = command("solve", *posed, "-o", "r.json", "-o", "r.html", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "start 09:00" in done.stdout and "Mill" in (tmp_path / "r.html").read_text()
    assert command("check", *posed, tmp_path / "r.json").stdout.startswith("valid")


def test_generate_and_export(tmp_path):
    command("generate", "--nodes", 12, "--share", "2/3", "-o", tmp_path / "g.json")
    assert len(json.loads((tmp_path / "g.json").read_text())["required"]) == 8
    command("export", tmp_path / "g.json", "--method", "scf", "-o", tmp_path / "g.lp")
    assert "Minimize" in (tmp_path / "g.lp").read_text()


@pytest.mark.parametrize(
    ("solver", "method", "problem"),
    [
        ("scip", "two-index", "--nodes 600 --share 1"),
        ("cplex", "auto", "ordered-tours --nodes 25 --tours 8"),
        ("auto", "auto", "fleet --nodes 900"),
    ],
)
def test_a_terminal_shows_progress_and_ctrl_c_returns_the_best_route(
    solver, method, problem, tmp_path
):
    command("generate", *problem.split(), "-o", tmp_path / "g.json")
    screen, terminal = pty.openpty()
    words = ["solve", tmp_path / "g.json", "--json", "--method", method, "--solver", solver]
    process = subprocess.Popen(
        [sys.executable, "-m", "steinercut", *words],
        stdout=subprocess.PIPE,
        stderr=terminal,
        # A background job ignores Ctrl-C, and so would its children.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        shown = b""
        while b"time 3." not in shown:
            assert select.select([screen], [], [], 60)[0]
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    finally:
        process.kill()
    assert all(word in shown for word in (b"bound", b"best", b"gap"))
    assert (process.returncode, result["status"], result["message"]) == (
        0,
        "feasible",
        "interrupted",
    )
    assert 0 < result["bound"] < result["objective"]
