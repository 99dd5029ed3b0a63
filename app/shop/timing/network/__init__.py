"""A shop in the solver's numbers. The search and the timer get its people, tools and changeovers in the same way.

network.py      Some of a shop's steps, compiled for the timer, and the questions that it answers.
holdings.py     A whole schedule in the timer, with all that its work has of the people and tools.
portions.py     People, tools and skills.
machines.py     Hours, changeovers and transport.
"""
