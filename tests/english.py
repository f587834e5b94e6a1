"""Find English in the source that is not marked for translation.

`python -m tests.english app/ui` lists it. A statement that holds a file's own keywords, SQL or the
like says so with the comment `# untranslated`.
"""

import ast
import re
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
MARKERS = {"tr": 1, "phrase": 1, "tr_n": 2, "phrase_n": 2}
# Their arguments are patterns, keys, or messages for a programmer.
SILENT = re.compile(
    r"compile|fullmatch|match|search|sub|split|findall|finditer|startswith|endswith|removesuffix"
    r"|setStyleSheet|TypeVar|ParamSpec|ValueError|AttributeError|TypeError|KeyError"
    r"|RuntimeError|message"
)
PROSE = re.compile(r"[A-Za-z]{2}[,.:;]? [a-z{(]|} [a-z]{3}|^\W*[A-Z][a-z]+(?![\w-])(?!.*[_/])")
NAMES = re.compile(r"\{\}|Restwell")


def is_marker(node):
    return isinstance(node, ast.Call) and getattr(node.func, "id", None) in MARKERS


def unmarked(path):
    """Yield the line and the text of each finding. A marker needs a literal to be collected."""
    source = path.read_text(encoding="utf-8")
    lines = source.splitlines()

    def visit(node):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return
        if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "__all__":
            return
        if isinstance(node, ast.stmt):
            last = (
                node.body[0].lineno - 1
                if isinstance(getattr(node, "body", 0), list)
                else node.end_lineno
            )
            if any("# untranslated" in line for line in lines[node.lineno - 1 : last]):
                return
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.JoinedStr) and any(map(is_marker, ast.walk(node))):
            yield node.lineno, "Babel does not collect from inside an f-string"
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            if name in MARKERS:
                templates = node.args[: MARKERS[name]]
                if not all(isinstance(each, ast.Constant) for each in templates):
                    yield node.lineno, f"{name}() needs a literal"
                children = [child for child in children if child not in templates]
            elif SILENT.fullmatch(name):
                children = [c for c in children if not isinstance(c, ast.Constant | ast.JoinedStr)]
        elif isinstance(node, ast.Compare):
            children = [child for child in children if not isinstance(child, ast.Constant)]
        elif isinstance(node, ast.arg | ast.FunctionDef | ast.AnnAssign):
            children = [
                c
                for c in children
                if c not in (getattr(node, "annotation", 0), getattr(node, "returns", 0))
            ]
        elif isinstance(node, ast.Constant | ast.JoinedStr):
            parts = node.values if isinstance(node, ast.JoinedStr) else [node]
            text = "".join(
                p.value if isinstance(getattr(p, "value", 0), str) else "{}" for p in parts
            )
            if PROSE.search(text) and re.search("[a-z]{2}", NAMES.sub("", text)):
                yield node.lineno, text
            children = [part.value for part in parts if isinstance(part, ast.FormattedValue)]
        for child in children:
            yield from visit(child)

    yield from visit(ast.parse(source))


def report(*places):
    paths = (
        p for place in places for p in ([place] if place.is_file() else sorted(place.rglob("*.py")))
    )
    return [
        f"{path.relative_to(ROOT)}:{line}: {text[:70]!r}"
        for path in paths
        if "migrations" not in path.parts
        for line, text in unmarked(path)
    ]


if __name__ == "__main__":
    print(*report(*(Path(name).resolve() for name in sys.argv[1:])), sep="\n")
