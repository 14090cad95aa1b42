"""Answers in; statistics, figures and reports out. No HTTP and no SQL.

It knows outcomes and their units. What an answer is, each task says through `contract.py`.
"""
