import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from solver.kernel.arrays import sort_by, sort_scattered


@given(st.lists(st.integers(-5, 5) | st.integers(-(2**60), 2**60), min_size=1, max_size=40))
def test_both_sorts_are_stable(numbers):
    keys = np.array(numbers)
    merged, dealt = np.arange(len(keys)), np.arange(len(keys))
    spare, counts = np.zeros((2, len(keys) + 1), int)
    sort_by(merged, keys, spare)
    sort_scattered(dealt, keys, spare, counts)
    assert merged.tolist() == dealt.tolist() == np.argsort(keys, kind="stable").tolist()
