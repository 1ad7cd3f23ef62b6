# A decomposition is a list of steps in postfix order. A step is one edge, or joins the two parts before it.
#
# A part is a set of edges. Its border is the vertices that have edges both in it and outside it. Each has a slot, which
# it keeps until a join finishes it. Masks have a bit for each slot.

cdef enum:
    JOIN = -1
    SLOTS = 16

cdef struct Step:
    double work  # An estimate for the whole part.
    int edge  # Or JOIN.
    int span  # The part is this step and those before it, so many in all.
    unsigned short border
    unsigned short finished  # On the border of both halves, and with no edge left outside.
    unsigned short last_chance  # With one edge left outside.
    unsigned short promised[2]  # With at least one forced edge outside, and with at least two.
    unsigned char slots[2]  # Of an edge's ends.
    unsigned char forced
    unsigned char whole  # The part has every vertex and every forced edge.
    unsigned char width  # The size of the border.
