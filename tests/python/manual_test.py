"""The manual's Python examples do what it says."""

import doctest
import pathlib
import re

import pandas

import molt


def test_the_page():
    failed, attempted = doctest.testfile("docs/python.md", module_relative=False)
    assert attempted and not failed


def test_the_docstring():
    failed, attempted = doctest.testmod(molt)
    assert attempted and not failed


def test_the_readme():
    code = re.search(r"```python\n(.*?)```", pathlib.Path("README.md").read_text(), re.S)[1]
    times = pandas.to_datetime(["2024-05-01", "2024-05-08"])
    names = {"frame": pandas.DataFrame({"source": [1, 2], "target": [2, 3], "time": times})}
    exec(code, names)
    assert list(names["daily"]["edges"]) == [1] * 8
