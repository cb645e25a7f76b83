"""Repeating the paper needs nothing but the checkout."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from runs import COLGEN


def repeat(*words: object) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, Path(__file__).with_name("paper.py"), *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class Paper(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_generated_instances_give_tables_with_the_papers_figures(self) -> None:
        run = repeat(self.folder, "--generated", "--jobs=2", "--seeds=2", "--episodes=2", "--rows=1", "--patience=0.05")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertRegex((self.folder / "tables.md").read_text(), r"\| like R203, 25 \|.*\| 520.25 \| \+22.24% \|")
        self.assertEqual(len(list(self.folder.glob("figure-*.png"))), 3)

    def test_missing_and_wrong_files_are_named_with_their_source(self) -> None:
        subprocess.run([COLGEN, "generate", "routing", "--customers=50", "-o", self.folder / "r101.TXT"], check=True)
        message = repeat(self.folder / "out", "--instances", self.folder).stderr
        for part in ("lacks C101, C102", "r101.TXT: it has 50 customers", "sintef.no", "--generated"):
            self.assertIn(part, message)
        self.assertNotIn("R101,", message.replace("RC101,", ""))
