"""A fire in a hall: its course, its loss, and the chance of escaping it (Koval and Hulida). In minutes."""

import math
from dataclasses import dataclass

from engine.advice.domain import require_not_negative, require_positive
from engine.errors import DomainError

SECTORS = {90: 0.785, 180: 1.57, 360: 3.14}
MAX_PANIC = 0.7
# Past these the fitted factors of the containment time turn negative.
MAX_INTENSITY = 1.62 / 3.04
MAX_NOZZLE_MM = 1.4983 / 0.0262

_DETOUR = 1.4  # a real route against a straight line
_TURNOUT_MINUTES = 1 + 3 + 1
_DEPLOYMENT_MINUTES = 7
_SLOW_MINUTES = 10  # at first the flame spreads at half its speed
_PARTITION_FACTOR = 1.8
_JET_REACH = 5.0
_SURE_ESCAPE = 0.999


@dataclass(frozen=True, slots=True)
class Brigade:
    distance_km: float
    speed_kmh: float
    nozzles_a: int
    nozzles_b: int
    intensity: float
    nozzle_mm: float
    crews: int
    cost_per_minute: float

    def __post_init__(self) -> None:
        require_positive(speed_kmh=self.speed_kmh, intensity=self.intensity, nozzle_mm=self.nozzle_mm)
        require_not_negative(distance_km=self.distance_km, nozzles_a=self.nozzles_a, nozzles_b=self.nozzles_b)
        if self.nozzles_a + self.nozzles_b == 0:
            raise DomainError("nozzles_a", "no_nozzles")
        if self.intensity >= MAX_INTENSITY:
            raise DomainError("intensity", "too_large", limit=MAX_INTENSITY)
        if self.nozzle_mm >= MAX_NOZZLE_MM:
            raise DomainError("nozzle_mm", "too_large", limit=MAX_NOZZLE_MM)

    @property
    def travel(self) -> float:
        return 60 * _DETOUR * self.distance_km / self.speed_kmh

    def containment(self, area: float) -> float:
        jets = 2 * self.nozzles_a + self.nozzles_b
        factors = (1.62 - 3.04 * self.intensity) * (1.4983 - 0.0262 * self.nozzle_mm)
        return 6.39 * math.pow(area, 0.893) / jets * factors


@dataclass(frozen=True, slots=True)
class Hall:
    area: float
    flame_speed: float
    partitions: bool
    angle: int
    loss_per_m2: float

    def __post_init__(self) -> None:
        require_positive(area=self.area, flame_speed=self.flame_speed)
        if self.angle not in SECTORS:
            raise DomainError("angle", "unknown")


@dataclass(frozen=True, slots=True)
class Fire:
    free_burning: float
    area: float
    area_to_contain: float
    containment: float
    extinguishing: float
    finishing: float
    brigade_busy: float
    loss: float

    @property
    def duration(self) -> float:
        return self.free_burning + self.containment + self.extinguishing + self.finishing


def burn(hall: Hall, brigade: Brigade, call_minutes: float) -> Fire:
    """Returns the course of a fire that is detected and reported `call_minutes` after it starts."""
    require_not_negative(call_minutes=call_minutes)
    coming = _TURNOUT_MINUTES + brigade.travel + _DEPLOYMENT_MINUTES
    free_burning = call_minutes + coming
    speed, sector = hall.flame_speed / (_PARTITION_FACTOR if hall.partitions else 1), SECTORS[hall.angle]
    radius = speed * (free_burning - _SLOW_MINUTES)
    area = min(hall.area, (25 * speed**2 + radius**2) * sector)
    # The jets cover a ring. In a fire smaller than their reach the ring is a full disc.
    depth = min(_JET_REACH, radius)
    to_contain = min(area, (2 * radius * depth - depth**2) * sector)
    containment = brigade.containment(to_contain)
    extinguishing = containment * (area / to_contain - 1)
    finishing = (containment + extinguishing) / 4
    busy = coming + containment + extinguishing + finishing
    loss = area * hall.loss_per_m2 + busy * brigade.cost_per_minute * brigade.crews
    return Fire(free_burning, area, to_contain, containment, extinguishing, finishing, busy, loss)


@dataclass(frozen=True, slots=True)
class Evacuation:
    route_length: float
    route_width: float
    exits: int
    emergency_exits: bool
    panic: float
    critical_minutes: float
    delay_minutes: float

    def __post_init__(self) -> None:
        require_positive(exits=self.exits, critical_minutes=self.critical_minutes)
        require_not_negative(panic=self.panic, delay_minutes=self.delay_minutes)
        if self.panic > MAX_PANIC:
            raise DomainError("panic", "too_large", limit=MAX_PANIC)

    @property
    def minutes(self) -> float:
        speed = 49.5 - 9.27 * math.log(-math.log10(0.1 + 1.284 * self.panic))
        return _DETOUR * math.hypot(self.route_length, self.route_width) / (self.exits * speed)

    @property
    def by_normal_routes(self) -> float:
        spare = 0.8 * self.critical_minutes - self.minutes
        if spare <= 0:
            return 0.0
        return _SURE_ESCAPE if spare >= _SURE_ESCAPE * self.delay_minutes else spare / self.delay_minutes

    @property
    def trapped(self) -> float:
        """The chance that people do not escape: 1 − Pe."""
        return (1 - self.by_normal_routes) * (1 - (0.03 if self.emergency_exits else 0.001))
