"""Charts in the terminal."""

import pytest

from fieldlog.views.chart import Chart, Curve


@pytest.mark.parametrize("top", [1e-13, 1e-12, 1e-6, 1.0, 1e12])
def test_a_curve_is_drawn_at_any_scale(top):
    def drawn(top):
        lines = Chart([Curve([(0.0, 0.0), (1.0, top)])], "x", "y").draw(79, 15, True).plain.split("\n")
        return [any("⠁" <= sign <= "⣿" for sign in line) for line in lines]

    assert drawn(top) == drawn(1.0)
    assert sum(drawn(top)) > 10
