"""A scratch folder with an awkward name, and the processes that a test starts in it."""

import pytest

from workplace import Workplace


@pytest.fixture
def place(tmp_path):
    place = Workplace(tmp_path / "Zoë's games & more")
    yield place
    place.close()
