"""What a spreadsheet has above its table: Excel's `sep=` line, titles, and a row of groups."""

from __future__ import annotations

import re

from dtk_tools.formats.sets import matrix, pairs
from dtk_tools.formats.sets.head import Head

_MOST_TITLES = 5


def without_titles(head: Head) -> Head:
    if len(head.lines) > 1 and (hint := re.fullmatch(r"sep=(.)\s*", head.lines[0].text)):
        head = head.below(1, hint[1])
    if head.header is False or head.has_names or head.separator == " " or matrix.is_matrix(head):
        return head
    for count in range(1, min(_MOST_TITLES + 1, len(head.rows) - 1)):
        if len(head.rows[count]) > max(map(len, head.rows[:count])):
            below = head.below(count)
            if matrix.is_matrix(below) or pairs.has_headings(below):
                head.source.warn(
                    "the table starts here, and what stands above is skipped as its title; "
                    "if that is data, say --header no",
                    below.lines[0].number,
                )
                return below
    return head
