"""Root finding. scipy has it, but takes longer to import than a whole `status` may run."""

import math
from collections.abc import Callable

Pair = tuple[float, float]


def root(function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-12) -> float:
    """The zero of a monotone function, by Chandrupatla's method; the nearer end if there is none between."""
    new, old = low, high
    f_new, f_old = function(new), function(old)
    if (f_new > 0) == (f_old > 0):
        return new if abs(f_new) < abs(f_old) else old
    share = 0.5
    while f_new and f_old:
        x = new + share * (old - new)
        f = function(x)
        if (f > 0) == (f_new > 0):
            dropped, f_dropped = new, f_new
        else:
            dropped, f_dropped, old, f_old = old, f_old, new, f_new
        new, f_new = x, f
        least = (tolerance + 4e-16 * abs(new)) / abs(old - dropped)
        if least > 0.5 or new == old:
            break
        along, rise = (new - old) / (dropped - old), (f_new - f_old) / (f_dropped - f_old)
        share = 0.5
        if rise**2 < along and (1 - rise) ** 2 < 1 - along:
            share = f_new / (f_old - f_new) * f_dropped / (f_old - f_dropped) + (dropped - new) / (
                old - new
            ) * f_new / (f_dropped - f_new) * f_old / (f_dropped - f_old)
        share = min(1 - least, max(least, share))
    return new if abs(f_new) < abs(f_old) else old


def positive_root(rising: Callable[[float], float], guess: float) -> float:
    """The zero of a rising function of a positive number, searched outwards from `guess`."""

    def on_log_scale(exponent: float) -> float:
        return rising(math.exp(exponent))

    near = math.log(guess)
    step = -0.5 if on_log_scale(near) > 0 else 0.5
    while abs(step) < 256 and (on_log_scale(near + step) > 0) == (step < 0):
        near, step = near + step, 2 * step
    return math.exp(root(on_log_scale, near, near + step))


def root_pair(
    function: Callable[[Pair], Pair], start: Pair, longest_step: Pair, tolerance: float, rounds: int = 25
) -> Pair | None:
    """Where both values vanish, by damped Newton steps; None if the steps stall."""
    (x, y), (f, g) = start, function(start)
    for _round in range(rounds):
        miss = math.hypot(f, g)
        if miss < tolerance:
            return x, y
        nudge_x, nudge_y = longest_step[0] * 1e-5, longest_step[1] * 1e-5
        (f_x, g_x), (f_y, g_y) = function((x + nudge_x, y)), function((x, y + nudge_y))
        determinant = (f_x - f) * (g_y - g) - (f_y - f) * (g_x - g)
        if not abs(determinant) > 1e-18:
            return None
        step_x = nudge_x * ((f_y - f) * g - (g_y - g) * f) / determinant
        step_y = nudge_y * ((g_x - g) * f - (f_x - f) * g) / determinant
        scale = 1 / max(1.0, abs(step_x) / longest_step[0], abs(step_y) / longest_step[1])
        for share in (1, 1 / 2, 1 / 4, 1 / 16, 1 / 64):
            tried = x + share * scale * step_x, y + share * scale * step_y
            if math.hypot(*(values := function(tried))) < miss * (1 - share * scale / 4):
                (x, y), (f, g) = tried, values
                break
        else:
            return None
    return None
