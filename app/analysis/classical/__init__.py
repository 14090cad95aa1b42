"""The paper's tests, and the analysis of variance with further factors.

Where the numbers cannot give a result, a test returns `Missing` with the reason, never NaN.
"""
