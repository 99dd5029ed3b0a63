"""What a caller can ask of a shop once it is timed.

questions.py   The kernels for single questions.
latest.py      How late a step can run without holding up other work.
causes.py      What held a step.
"""
