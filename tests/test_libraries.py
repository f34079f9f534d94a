"""What we assume of osmium and SCIP."""

import os
import tempfile

import numpy as np
import pytest
import samples
import steinercut
import towns
from helpers import assert_solves_to, solve
from steinercut.base.run import Run
from steinercut.solvers import scip, scip_library, scip_lp, scip_plain_lp
from test_cycles import FEW_COLUMNS, WEAK_ROOT, enumerated, shortest


@pytest.fixture
def unknown_scip(monkeypatch):
    monkeypatch.setattr(scip_library, "KNOWN_VERSIONS", ())
    monkeypatch.setattr(scip_lp, "declared_library", scip_library.declared_library.__wrapped__)
    assert isinstance(scip_lp.linear_program(Run()), scip_plain_lp.PlainProgram)


def test_the_installed_scip_is_called_directly_with_checked_arguments():
    program = scip_lp.linear_program(Run())
    assert isinstance(program, scip_lp.DirectProgram)
    with pytest.raises(Exception, match="contiguous array of float64"):
        program._do("GetObjval", np.zeros(1, dtype=np.int32))


@pytest.mark.parametrize("directed", [False, True])
def test_the_tree_on_a_scip_that_we_do_not_know(directed, unknown_scip):
    nodes = 0
    for seed in range(100):
        lengths, best = enumerated(seed, directed)
        cost, count = shortest(lengths, directed, without=WEAK_ROOT, tuning=FEW_COLUMNS)
        assert cost == best, seed
        nodes += count
    assert nodes > 5


@pytest.mark.parametrize("problem", ["stsp", "multi-depot", "orienteering", "ordered-tours"])
def test_other_problems_on_a_scip_that_we_do_not_know(problem, request):
    instance = steinercut.generate(problem, nodes=9 if problem == "ordered-tours" else 120)
    best = solve(instance).objective
    request.getfixturevalue("unknown_scip")
    result = solve(instance, without=["local search", "dynamic program"])
    assert_solves_to(result, best)
    assert "linear programs" in result.stats["phase_seconds"]


def test_a_solve_in_slices_on_a_scip_that_we_do_not_know(unknown_scip, monkeypatch):
    monkeypatch.setattr(scip_plain_lp, "_SLICE_WORK", 0)
    instance = steinercut.generate(nodes=30, seed=2)
    expected = steinercut.lp_bound(instance, "scf", "cplex")
    assert steinercut.lp_bound(instance, "scf", "scip") == pytest.approx(expected)


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="open files cannot be listed")
def test_reading_a_map_leaves_no_file_open_or_behind(file, tmp_path, monkeypatch):
    maps = [file(samples.OSM), towns.as_pbf(file(samples.OSM))]
    folder = tmp_path / "with, a comma"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    steinercut.read(maps[0], required=[1, 3])
    before = len(os.listdir("/dev/fd"))
    for path in maps * 5:
        steinercut.read(path, required=[1, 3])
    assert len(os.listdir("/dev/fd")) <= before
    assert not list(folder.iterdir())


def test_libraries_get_only_ascii_paths(file, tmp_path, monkeypatch):
    folder = tmp_path / "Jörg"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    town = towns.as_pbf(file(samples.OSM)).rename(folder / "東京.pbf")
    given, write = [], scip.write_model
    monkeypatch.setattr(scip, "write_model", lambda *a: (given.append(a[-1]), write(*a)))
    instance = steinercut.read(town, required=[1, 3], ignore_direction=True)
    steinercut.export(instance, "scf", folder / "模型.lp")
    assert "Minimize" in (folder / "模型.lp").read_text()
    assert str(given[0]).isascii()
    assert len(list(folder.iterdir())) == 2
