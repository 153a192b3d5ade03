"""Grading submissions, and marking an assignment."""

from __future__ import annotations

import json
from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._answers import Grade, Marks
from ._grammar import Grammar
from ._options import Path, ReadOptions, as_list, as_settings, read_file

if TYPE_CHECKING:
    from typing_extensions import Unpack

Feedback = Literal["none", "words", "edit"]


def grade(
    submissions: Path | Grammar | Iterable[Path] | Iterable[Grammar],
    reference: Grammar | None = None,
    *,
    tests: Path | None = None,
    require: str | Iterable[str] = (),
    max_length: int | None = None,
    ignore_empty: bool = False,
    score: bool = False,
    feedback: Feedback = "none",
    **options: Unpack[ReadOptions],
) -> list[Grade]:
    """Grades files, folders or grammars, in parallel, against a reference, a file of labelled
    words, or both. A file that cannot be read gets a row too. Grammars' rows come first."""
    items: list[Path | Grammar] = (
        [submissions] if isinstance(submissions, str | PathLike | Grammar) else list(submissions)
    )
    rules = _rules(feedback, options) | {
        "require": as_list(require),
        "max_length": max_length,
        "ignore_empty": ignore_empty,
        "score": score,
    }
    rows = _native.grade(
        [item._native for item in items if isinstance(item, Grammar)],
        [item for item in items if not isinstance(item, Grammar)],
        None if reference is None else reference._native,
        None if tests is None else read_file(tests),
        rules,
    )
    return list(map(Grade, rows))


def gradebook(
    assignment: Path, folder: Path, *, feedback: Feedback = "words", **options: Unpack[ReadOptions]
) -> list[Marks]:
    """Marks a learning platform's folder of submissions by an assignment file."""
    return list(map(Marks, _native.gradebook(assignment, folder, _rules(feedback, options))))


def gradescope(
    assignment: Path, folder: Path, *, feedback: Feedback = "words", **options: Unpack[ReadOptions]
) -> dict[str, Any]:
    """Marks one student's folder, and gives what Gradescope's `results.json` should hold."""
    text = _native.gradescope(assignment, folder, _rules(feedback, options))
    results: dict[str, Any] = json.loads(text)
    return results


def _rules(feedback: Feedback, options: ReadOptions) -> dict[str, object]:
    return {
        "require": [],
        "max_length": None,
        "ignore_empty": False,
        "score": False,
        "feedback": feedback,
        "settings": as_settings(options, ReadOptions),
    }
