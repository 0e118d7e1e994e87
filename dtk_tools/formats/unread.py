"""Formats that we do not read. Each is refused by its name, with a way to convert it."""

from __future__ import annotations

import re

from dtk_tools.errors import InputError

_AS_CSV = "save the sheet as CSV"
_FROM_GEPHI = "open it in Gephi and export GraphML"
_BINARY = (
    (rb"PK\x03\x04.*?(xl/|\[Content_Types\])", "an Excel workbook (xlsx)", _AS_CSV),
    (rb"PK\x03\x04.*?opendocument", "an OpenDocument spreadsheet (ods)", _AS_CSV),
    (rb"PK\x03\x04.*?\.npy", "a NumPy archive (npz)", "write it with scipy.io.mmwrite"),
    (rb"PK\x03\x04", "a zip archive or spreadsheet (xlsx)", f"unpack it, or {_AS_CSV}"),
    (rb"\xd0\xcf\x11\xe0", "an Excel workbook (xls)", _AS_CSV),
    (rb"\x28\xb5\x2f\xfd", "a zstd file", "unpack it with zstd -d"),
    (rb"7z\xbc\xaf", "a 7z archive", "unpack it"),
    (rb".{257}ustar[\0 ][0 ]", "a tar archive", "unpack it with tar -xf"),
    (rb"\x93NUMPY", "a NumPy array (npy)", "write it with numpy.savetxt"),
    (rb"PAR1\x15", "a Parquet file", "write it with pandas' to_csv"),
    (rb"ARROW1\0", "a Feather file", "write it with pandas' to_csv"),
    (rb"\x89HDF", "an HDF5 file", "export the edges as CSV"),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file", "write it with scipy.io.mmwrite"),
    (rb"\x80[\x02-\x05][\x95c}\](]", "a Python pickle", "write it with networkx.write_graphml"),
    (rb"(RDX\d\n)?X\n\0\0", "an R data file", "write it with write.csv"),
    (rb"\xe2\x9b\xbe gt", "a graph-tool file (gt)", "save it as GraphML"),
    (rb"SQLite format 3\0", "an SQLite database", "export the table with sqlite3 -csv"),
)
_GAP = rb"(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_START = rb"\A" + _GAP
_TEXT = (
    (
        _START + rb'(strict\s+)?(di)?graph\s*("[^"]*"|[\w.]+)?\s*\{',
        "a Graphviz graph (DOT)",
        "convert it with gv2gml",
    ),
    (rb"^LEDA\.GRAPH", "a LEDA graph", "convert it with networkx.read_leda and write_graphml"),
    (rb"\A\s*dl[\s,]+(n|nr|format)\b\s*[=\d]", "a UCINET file (DL)", _FROM_GEPHI),
    (rb"\A\s*\*(node|tie) (data|properties)", "a NetDraw file (VNA)", _FROM_GEPHI),
    (rb"\A\s*nodedef>", "a GUESS graph (GDF)", _FROM_GEPHI),
    (rb"\A\s*\(tlp\s", "a Tulip graph (TLP)", _FROM_GEPHI),
    (rb"\A\s*33D32945", "a SteinLib file (STP)", "keep its 'E' lines"),
    (rb"\A\s*(>>digraph6<<|&[?-~]+\s*\Z)", "a digraph6 file", "convert it with nauty's underlyingg"),
    (rb"<gxl[\s>]", "a GXL graph", "convert it with gxl2gv and gv2gml"),
    (rb"<graph\s[^>]*xgmml", "an XGMML graph", "export GraphML or SIF from Cytoscape"),
    (rb"<feature_model[\s>]", "a SPLOT feature model (SXFM)", "import it into FeatureIDE and export its XML"),
    (
        _START + rb'Model\s+("[^"]*"|[^\s:,]++)' + _GAP + rb"(Parameters|Definitions|Types)\s*:",
        "a CTWedge model",
        "export it for ACTS",
    ),
    (
        rb'^mainmenu\s+"|^[ \t]*(menu)?config[ \t]+\w+[ \t]*\n\s+'
        rb"((def_)?(bool|tristate)|string|int|hex|prompt|depends|default|select|help)\b",
        "a Kconfig file",
        "convert it with KConfigReader --writeDimacs",
    ),
    (
        rb"^\[(package|workspace|features)\]" + _GAP + rb"[\w.\"-]+[ \t]*=",
        "a Cargo manifest (Cargo.toml)",
        "write each feature as a line 'name: on, off' of a PICT model",
    ),
    (
        _START + rb'(\[[\w."-]+\]' + _GAP + rb')?[\w."-]+[ \t]*=[ \t]*\[',
        "a TOML file",
        "write its lists as YAML, with ':' for '='",
    ),
    (
        rb"\A\s*\*\s*#variable=|\A(\s*\*.*+)*+\s*(soft:[ \d]*;|(min:|max:)?(\s*[-+]?\d+(\s+~?x\d+)++)++\s*(;|[<>]?=))",
        "a pseudo-Boolean problem (OPB or WBO)",
        "encode its constraints as WCNF, as PySAT's pysat.pb can",
    ),
    (rb"\A\s*<(!doctype html|html[\s>])", "a web page (HTML)", "download the raw file"),
    (rb"\Aversion https://git-lfs", "a Git LFS pointer", "get the file with git lfs pull"),
)  # fmt: skip


def refuse_binary(raw: bytes, file: str) -> None:
    _refuse(_BINARY, raw[:4000], re.DOTALL, file)


def refuse_text(data: bytes, file: str) -> None:
    _refuse(_TEXT, data[:20_000], re.IGNORECASE | re.MULTILINE, file)


def _refuse(signs: tuple[tuple[bytes, str, str], ...], head: bytes, flags: int, file: str) -> None:
    # Binary signs stand at the start, which plain text rules out without compiling any of them.
    binary = signs is _BINARY
    if binary and head.isascii() and b"\0" not in head and not head.startswith((b"PK", b"PAR1")):
        return
    for sign, what, advice in signs:
        if (re.match if binary else re.search)(sign, head, flags):
            raise not_read(what, advice, file)


def not_read(what: str, advice: str, file: str) -> InputError:
    return InputError(f"this is {what}, which is not read; {advice}", file)
