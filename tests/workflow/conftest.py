import shutil

import pytest


@pytest.fixture
def project(root, tmp_path):
    """A copy of the project's workflow, so that nothing is written into the checkout."""
    shutil.copy(root / "project.yml", tmp_path)
    for folder in ("configs", "scripts", "assets/sample"):
        shutil.copytree(root / folder, tmp_path / folder)
    return tmp_path
