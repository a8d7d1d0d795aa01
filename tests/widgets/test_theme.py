import re
from pathlib import Path

import relwidgets


def test_no_style_uses_has_which_would_restyle_the_whole_page_in_a_drag():
    package = Path(relwidgets.__file__).parent
    sheets = [path for path in package.rglob("*") if path.suffix in (".css", ".j2")]
    assert sheets
    assert [
        sheet.name for sheet in sheets if re.search(r":has\([^)]", sheet.read_text(encoding="utf-8"))
    ] == []
