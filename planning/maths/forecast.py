"""Forecasts of calls by day and hour, chosen by how each method would have done in the past.

An array has a row a day and a column a clock hour, with NaN where there is no record.
"""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from statsmodels.tsa.holtwinters import ExponentialSmoothing
from statsmodels.tsa.statespace.sarimax import SARIMAX
from threadpoolctl import ThreadpoolController

from agency.errors import BadInput

Array = NDArray[Any]

LEAST_DAYS = 14
#: What a method is fitted on, and how often it is tried. They bound the time that a run takes.
MOST_DAYS, TRIALS = 182, 8
AVERAGED_WEEKS, SHAPE_WEEKS = 4, 12
#: A weekday's own shape over the hours counts for half once it rests on this many calls.
SHAPE_CALLS = 1000
CONFIDENCE = 0.9
BASELINE = "last_week"
#: On matrices this small, BLAS threads only wait for each other, and worst on a busy machine.
_THREADS = ThreadpoolController()


def moving_average(values: Sequence[float] | Array, span: int) -> Array:
    return np.lib.stride_tricks.sliding_window_view(values, span, axis=0).mean(axis=-1)  # type: ignore[no-any-return]


def _weeks(past: Array, most: int) -> Array:
    """The latest whole weeks. Each starts on the weekday of the first day to be forecast."""
    count = min(most, len(past) // 7)
    return past[-7 * count :].reshape(count, 7, *past.shape[1:])


def _average(totals: Array, days: int) -> Array:
    weeks = _weeks(totals, AVERAGED_WEEKS)
    return np.resize(moving_average(weeks, len(weeks))[-1], days)


def _smoothing(totals: Array, days: int) -> Array:
    model = ExponentialSmoothing(
        totals, trend="add", damped_trend=True, seasonal="add", seasonal_periods=7
    )
    return np.asarray(model.fit(use_brute=False).forecast(days))


def _box_jenkins(totals: Array, days: int) -> Array:
    model = SARIMAX(totals, order=(1, 0, 1), seasonal_order=(0, 1, 1, 7), concentrate_scale=True)
    return np.asarray(model.fit(disp=False, maxiter=30, cov_type="none").forecast(days))


BY_DAY = {"average": _average, "smoothing": _smoothing, "box_jenkins": _box_jenkins}
METHODS = (BASELINE, *BY_DAY)


def _filled(past: Array) -> Array:
    """A gap takes the same hour of the week before, or that hour's mean if there was none."""
    means = np.nansum(past, axis=0) / np.maximum((~np.isnan(past)).sum(axis=0), 1)
    past = past.copy()
    for at in np.flatnonzero(np.isnan(past).any(axis=1)):
        past[at] = np.where(np.isnan(past[at]), past[at - 7] if at >= 7 else means, past[at])
    return past


def predict(method: str, past: Array, days: int) -> Array | None:
    """Forecast the calls in each hour, or return None if the method cannot fit this history."""
    past = _filled(past[-MOST_DAYS:])
    if method == BASELINE:
        return np.resize(past[-7:], (days, 24))
    with warnings.catch_warnings(), _THREADS.limit(limits=1):
        # A fit that has not converged is judged like any other, by its errors.
        warnings.simplefilter("ignore")
        try:
            totals = BY_DAY[method](past.sum(axis=1), days)
        except (ValueError, ArithmeticError):
            return None
    if not np.isfinite(totals).all():
        return None
    weekdays = _weeks(past, SHAPE_WEEKS).sum(axis=0)
    any_day = weekdays.sum(axis=0) + 0.5
    shape = weekdays + SHAPE_CALLS * any_day / any_day.sum()
    shape /= shape.sum(axis=1, keepdims=True)
    return np.maximum(totals, 0)[:, None] * np.resize(shape, (days, 24))  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Miss:
    """How far forecasts were from what came."""

    mean: float
    #: Of all the calls that came.
    share: float | None
    #: The errors' variance for each call forecast. Pure chance gives 1.
    spread: float

    @classmethod
    def of(cls, forecast: Array, came: Array) -> "Miss":
        errors, calls = np.abs(forecast - came), came.sum()
        spread = (errors**2).sum() / max(forecast.sum(), 1)
        return cls(
            float(errors.mean()), float(errors.sum() / calls) if calls else None, float(spread)
        )

    def interval(self, expected: Array) -> tuple[Array, Array]:
        """Negative binomial, so the ends are whole calls and never below none."""
        spread, tail = max(self.spread, 1.001), (1 - CONFIDENCE) / 2
        counts = stats.nbinom(np.maximum(expected, 1e-9) / (spread - 1), 1 / spread)
        return counts.ppf(tail), counts.ppf(1 - tail)


@dataclass(frozen=True)
class Score:
    daily: Miss
    hourly: Miss


@dataclass(frozen=True)
class Forecast:
    method: str
    rates: Array
    #: Without the methods that could not be fitted.
    scores: Mapping[str, Score]
    #: The first day of each trial.
    origins: Sequence[int]


def back_test(
    method: str, past: Array, origins: Sequence[int], days: int, tick: Callable[[], None]
) -> Score | None:
    made = []
    for origin in origins:
        tick()
        if (rates := predict(method, past[:origin], days)) is None:
            return None
        made.append(rates)
    came = np.concatenate([past[origin : origin + days] for origin in origins])
    known = ~np.isnan(came)
    forecast, came, whole = np.concatenate(made) * known, np.nan_to_num(came), known.any(axis=1)
    daily = Miss.of(forecast.sum(axis=1)[whole], came.sum(axis=1)[whole])
    return Score(daily, Miss.of(forecast[known], came[known]))


def forecast(
    rates: Sequence[Sequence[float | None]] | Array,
    days: int,
    progress: Callable[[float], None] = lambda done: None,
) -> Forecast:
    past = np.array(rates, dtype=float)
    recorded = np.flatnonzero(~np.isnan(past).all(axis=1))
    if len(recorded) < LEAST_DAYS + days:
        raise BadInput(
            f"There is too little history. A forecast of {days} days needs {LEAST_DAYS + days}"
            f" whole days, {LEAST_DAYS} to learn from and {days} to test the methods on, and the"
            f" records have {len(recorded)}."
        )
    if not np.nansum(past[-MOST_DAYS:]):
        raise BadInput("There is too little history: these days have no calls at all.")
    latest = len(past) - days
    earliest = max(recorded[LEAST_DAYS - 1] + 1, latest - 7 * (TRIALS - 1))
    origins = sorted({round(at) for at in np.linspace(earliest, latest, TRIALS)})
    steps = iter(np.linspace(0, 1, len(METHODS) * len(origins)))
    scores = {
        method: score
        for method in METHODS
        if (score := back_test(method, past, origins, days, lambda: progress(float(next(steps)))))
    }
    base = scores[BASELINE]

    def against_baseline(method: str) -> float:
        score = scores[method]
        return score.daily.mean / (base.daily.mean or 1) + score.hourly.mean / (
            base.hourly.mean or 1
        )

    # The baseline is among them and always fits.
    tried = ((name, predict(name, past, days)) for name in sorted(scores, key=against_baseline))
    method, ahead = next((name, ahead) for name, ahead in tried if ahead is not None)
    return Forecast(method, ahead, scores, origins)
