import numpy as np
import pytest

from cubictour_app.scene.room import Room, boxes_around


def meet(first, second):
    return (first[:2] < second[2:]).all() and (second[:2] < first[2:]).all()


@pytest.mark.parametrize("sides", [(300, 100), (100, 300)])
def test_room_is_shared_out_as_one_box_at_a_time_would(sides):
    rng = np.random.default_rng(0)
    taken = list(boxes_around(rng.uniform(0, sides, (20, 2)), 5))
    room = Room(np.array(taken))
    for _ in range(2):
        options = boxes_around(rng.uniform(0, sides, (40, 3, 2)), rng.uniform(3, 15, (40, 1, 2)))
        usable, expected = rng.random((40, 3)) < 0.8, []
        for boxes, allowed in zip(options, usable, strict=True):
            free = [i for i in range(3) if allowed[i] and not any(meet(boxes[i], other) for other in taken)]
            expected.append(free[0] if free else -1)
            taken += list(boxes[free[:1]])
        assert room.take(options, usable).tolist() == expected and set(expected) >= {-1, 0, 1}
