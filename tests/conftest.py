import pytest

# These start other programs, wait for time limits, or repeat the others' checks on more cases.
SLOW_MODULES = {
    *("test_bench", "test_command", "test_dependencies", "test_html_map", "test_manual"),
    *("test_limits", "test_package", "test_papers", "test_readers", "test_theory"),
    *("test_awkward_numbers", "test_cycle_cuts", "test_forms", "test_large_paths"),
    *("test_cycles", "test_one_way", "test_regions", "test_fleets", "test_library"),
    *("test_fleet_proofs", "test_turning_problems", "test_threads"),
}


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a new file, and return its path."""

    def write(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("--quick") and collection_path.stem in SLOW_MODULES) or None


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow modules")
    parser.addoption("--fuzz", type=int, default=300, help="damaged inputs to try per format")
    parser.addoption("--forms", type=int, default=3, help="mid-size instances to try per kind")
