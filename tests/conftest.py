import pytest


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a new file, and return its path."""

    def write(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def pytest_addoption(parser):
    parser.addoption("--fuzz", type=int, default=300, help="damaged inputs to try per format")
    parser.addoption("--forms", type=int, default=3, help="mid-size instances to try per kind")
