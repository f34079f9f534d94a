"""One search working for another: the only way by which a bound travels outward."""

import math

from steinercut.base.search import Search


def test_each_better_solution_is_passed_once_and_bounds_lose_the_offset():
    outer, inner, seen = Search(integral=True), Search(integral=True, bound=100), []

    def accept(solution, cost):
        seen.append(solution)
        outer.offer(solution, cost - 100)

    inner.offer("first", 130)
    inner.relay_to(outer, accept, offset=100)
    inner.raise_bound(110.5)
    inner.offer("worse", 140)
    inner.offer("better", 120)
    assert (seen, outer.bound, outer.cost) == (["first", "better"], 11, 20)
    inner.finish()
    assert outer.finished


def test_a_relaxation_that_is_solved_proves_only_its_own_value():
    outer, relaxed = Search(integral=True), Search(integral=True)
    relaxed.relay_to(outer, lambda solution, cost: outer.offer(solution, cost + 5))
    relaxed.offer("order", 10)
    relaxed.finish()
    assert (outer.bound, outer.cost, outer.finished) == (10, 15, False)


def test_neither_a_preview_nor_a_bound_that_does_not_hold_is_taken():
    outer, inner, others = Search(integral=True), Search(integral=True), [math.inf]
    inner.relay_to(outer, others=lambda: others[0], previews=True)
    inner.preview(50, 60)
    others[0] = 4
    inner.raise_bound(7)
    assert outer.bound == 4


def test_previews_are_shown_only_where_they_are_asked_for():
    for previews, expected in ((True, [(40, 50)]), (False, [])):
        outer, inner, shown = Search(integral=True), Search(integral=True), []
        inner.relay_to(outer, offset=10, previews=previews)
        outer.watch(lambda *figures, shown=shown: shown.append(figures))
        inner.preview(50, 60)
        assert shown[1:] == expected


def test_a_large_offset_does_not_turn_rounding_into_a_bound():
    outer = Search(integral=False)
    outer.offer("route", 1e6)
    outer.take_bound(1e16 + 3.5, offset=1e16)
    assert 1e16 + 3.5 - 1e16 > 3.5 >= outer.bound
    outer.take_bound(-math.inf)
    assert not outer.finished
