cpdef enum Event:
    # A traced search logs pairs of an event and a number. These say what the step under way does, and to which edge.
    FORCED
    REMOVED
    CARRIED  # twice: the outer edge, then the inner one
    SHOWN
    # These name a vertex.
    TOUCHED
    # Each of the rest starts a step, at a vertex.
    LOW_DEGREE
    DEGREE_TWO
    HAMILTONIAN
    SHORT_CYCLE
    CLAW
    CONTRACT_PATH
    PARALLEL_TO_FORCED
    DEARER_PARALLEL
    FORCE_OPPOSITE
    FORCE_ENTERING
    FORCE_AROUND_PAIR
    CONTRACT_TRIANGLE
    FORCE_AROUND_FOUR_CYCLE
    BRANCH_AT_FOUR_CYCLE
    BRANCH_AT_FORCED
    BRANCH_ANYWHERE
    # These steps have no vertex. The number of the two branches is their depth.
    GIVEN
    CHEAPER_PAIRS
    SPANNING_TREE
    NO_SPANNING_TREE
    TREE_TOUR
    WITH_EDGE
    WITHOUT_EDGE
    DISCONNECTED
    ODD_PART
    TOO_DEAR
