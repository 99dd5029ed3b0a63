"""A program written against a release keeps working. Add a file for each release; never change one."""

from pathlib import Path

import pytest

from tests.support.surface import surface


@pytest.mark.parametrize("release", sorted(Path(__file__).parent.glob("*.surface.txt")), ids=lambda path: path.name)
def test_every_released_route_field_flag_setting_and_function_is_still_there(release, api):
    assert set(release.read_text().splitlines()) - surface(api.app.openapi()) == set()
