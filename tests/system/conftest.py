import shutil
import tempfile
from pathlib import Path

import pytest
from harness.cupsd import Cupsd
from harness.stage import Stage


@pytest.fixture(scope="session")
def scratch():
    """A directory that cupsd's filters may enter, which pytest's own are not."""
    folder = Path(tempfile.mkdtemp(prefix="escpos-"))
    folder.chmod(0o755)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(scope="session")
def stage(scratch):
    return Stage(scratch / "stage")


@pytest.fixture(scope="session")
def cupsd(stage, scratch):
    server = Cupsd(stage, scratch / "cupsd")
    yield server
    server.stop()
