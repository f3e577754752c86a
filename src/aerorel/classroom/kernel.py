"""The kernel that the course's JupyterLab starts: Run All goes on past a cell that fails.

ipykernel has no setting for that. Each request says whether its error cancels those behind it, and
JupyterLab says no only for a tagged cell, which a cell that the student adds never is.
"""

from typing import Any

from ipykernel.ipkernel import IPythonKernel

from aerorel.answers import cells


class CourseKernel(IPythonKernel):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)  # type: ignore[no-untyped-call]
        cells.watch()

    async def execute_request(self, stream: Any, ident: Any, parent: Any) -> None:
        parent["content"]["stop_on_error"] = False
        await super().execute_request(stream, ident, parent)  # type: ignore[no-untyped-call]
