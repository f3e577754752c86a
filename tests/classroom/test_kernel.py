"""A hub starts the course's kernel too. tests/browser/test_run_all.py has a workspace's."""

import os

from jupyter_client.manager import start_new_kernel
from support import run

from aerorel.classroom import hub


def test_on_a_hub_an_error_cancels_nothing_behind_it(tmp_path, monkeypatch):
    run("release", tmp_path / "release")
    assert list((tmp_path / "release/src").rglob("kernel.json"))
    monkeypatch.setenv("AEROREL_RELEASE", str(tmp_path / "release"))
    for name in ("HOME", "USERPROFILE", "JUPYTER_PATH", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("JUPYTERHUB_DEFAULT_URL", "/lab")
    monkeypatch.setattr(os, "umask", lambda _: None)
    monkeypatch.setattr(os, "execv", lambda *_: None)
    hub.main()
    manager, client = start_new_kernel(kernel_name="python3")
    try:
        for code in ("import time; time.sleep(1); 1 / 0", "1 +", "1"):
            client.execute(code, stop_on_error=True)
        replies = (client.get_shell_msg(timeout=60) for _ in range(9))
        statuses = (r["content"]["status"] for r in replies if r["msg_type"] == "execute_reply")
        assert [next(statuses) for _ in range(3)] == ["error", "error", "ok"]
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
