"""A suite as dtk-suite shows it."""

from __future__ import annotations

from dtk_tools.errors import log
from dtk_tools.formats.verdicts import Decoded
from dtk_tools.instances.model import Model
from dtk_tools.problems.decoding import decode_lazily
from dtk_tools.problems.models import pict_meanings
from dtk_tools.problems.models.suites import Suite
from dtk_tools.problems.models.updating import Update, update


def presented(
    suite: Suite, model: Model, *, uncovered: bool, whole: bool
) -> tuple[Decoded, Update | None]:
    """Rows are `whole` in any case if the model or the old suite shows what does not count."""
    instance, answer, old, origins = suite
    results, notes = pict_meanings.has_results(model), answer.notes
    hidden = {model.parameters[column].name for column in model.hidden}
    whole |= results or model.order is not None or bool(notes.set_ups)
    whole |= bool(old and hidden.intersection(old.columns))
    decoded = decode_lazily(answer, uncovered=uncovered, whole=whole)
    if not whole and model.required and hidden and 0 in answer.gains[1:]:
        log.info("some required rows may differ only in features that do not count; see --whole")
    if results:
        pict_meanings.mark_undetermined(instance, answer, decoded)
    return decoded, update(decoded, model, old, origins) if old and answer.solutions else None
