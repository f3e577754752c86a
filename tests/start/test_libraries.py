"""A bare Linux, such as a slim container, lacks libraries that the Graphviz wheel needs."""

import sys

import pytest
from support import aerorel

COMPLAINT = "libgobject-2.0.so.0: cannot open shared object file: No such file or directory"


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the wheel needs nothing more")
@pytest.mark.parametrize("arguments", ["start work --no-browser", "draw A -o a.svg"])
def test_it_says_what_to_type(tmp_path, arguments):
    (tmp_path / "pygraphviz.py").write_text(f"raise ImportError({COMPLAINT!r})", encoding="utf-8")
    result = aerorel(*arguments.split(), cwd=tmp_path)
    assert result.returncode == 1 and "Traceback" not in result.stderr
    assert "need the system library libgobject-2.0.so.0," in result.stderr
    assert "apt-get install -y libglib2.0-0" in result.stderr
