import pytest

import cubictour as ct


@pytest.fixture
def load(tmp_path):
    """Save some content under a name, and read it as a mesh."""

    def save_and_read(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ct.read_mesh(path)

    return save_and_read
