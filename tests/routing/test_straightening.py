"""Making a path into a few legs, under costs whose best line is known."""

import numpy as np
import shapely

from navplot.routing._pilotage import straightening


def lengths_outside(obstacle):
    def costs(starts, ends):
        legs = shapely.linestrings(np.stack([starts, ends], axis=1))
        return np.where(shapely.intersects(obstacle, legs), np.inf, shapely.length(legs))

    return costs


def test_two_turns_round_one_corner_become_one_where_their_legs_meet():
    wedge = shapely.Polygon([(100, 110), (570, 110), (590, 130), (590, 600)])
    line = np.array([(0.0, 100), (570, 100), (600, 130), (600, 700)])
    merged = straightening._with_turns_merged(line, lengths_outside(wedge), turn_cost=20)
    assert merged.tolist() == [[0, 100], [600, 100], [600, 700]]
    # The one turn is 60 − 42.4 longer than the two.
    assert len(straightening._with_turns_merged(line, lengths_outside(wedge), turn_cost=17)) == 4


def test_a_wandering_path_round_a_wall_becomes_two_legs_that_are_drawn_towards_its_end():
    costs = lengths_outside(shapely.LineString([(500, -1000), (500, 300)]))
    x = np.linspace(0, 1000, 201)
    path = np.column_stack([x, 500 * np.sin(np.pi * x / 1000) + 9 * np.sin(np.pi * x / 10)])
    chords = straightening.with_chords(path, costs)
    line = straightening.straightened(chords, costs, turn_cost=5)
    before, after = (costs(one[:-1], one[1:]).sum() for one in (chords, line))
    taut = 2 * np.hypot(500, 300)
    assert len(line) == 3
    assert taut < after < (taut + before) / 2


def test_a_dear_patch_is_not_cut_through_for_the_sake_of_a_chord():
    patch = shapely.box(400, -100, 600, 100)

    def costs(starts, ends):
        legs = shapely.linestrings(np.stack([starts, ends], axis=1))
        return shapely.length(legs) + 5 * shapely.length(shapely.intersection(legs, patch))

    path = np.array([(0.0, 0), (200, 90), (400, 150), (600, 150), (800, 90), (1000, 0)])
    assert not shapely.LineString(straightening.with_chords(path, costs)).crosses(patch)
