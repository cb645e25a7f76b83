import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parent.parent


def test_the_examples_of_the_readme_run(tmp_path, monkeypatch):
    blocks = re.findall(r"```python\n(.*?)```", (FOLDER / "README.md").read_text(encoding="utf-8"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks), {})
    assert len([line for line in blocks[0].splitlines() if line]) == 5
    assert (tmp_path / "map.svg").read_text().startswith("<svg")


@pytest.mark.parametrize(("name", "shown"), [("deliveries", "data:image/svg+xml"), ("training", "held-out")])
def test_a_notebook_runs(name, shown, tmp_path):
    notebook = nbformat.read(FOLDER / f"examples/{name}.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert shown in str([cell.get("outputs") for cell in notebook.cells])
