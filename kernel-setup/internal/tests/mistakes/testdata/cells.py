"""Executes each argument as a cell of one kernel, going on after errors, and lists their text in shown.json."""

import json
import sys

import nbformat
from nbclient import NotebookClient

notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sys.argv[1:]])
NotebookClient(notebook, kernel_name="deflow", allow_errors=True, startup_timeout=300, iopub_timeout=60).execute()
shown = [
    "".join(output.get("text", "") + "\n".join(output.get("traceback", [])) for output in cell.outputs)
    for cell in notebook.cells
]
with open("shown.json", "w", encoding="utf-8") as file:
    json.dump(shown, file)
