"""Executes notebooks through the deflow kernel and writes their reports, for `kernel-setup run`."""

import argparse
import html
import os
import re
import sys
import tempfile
import time
from copy import deepcopy
from dataclasses import asdict, dataclass
from datetime import datetime, timezone
from pathlib import Path
from typing import IO

import jinja2
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbconvert import HTMLExporter
from nbformat import NotebookNode

KERNELSPEC = {"display_name": "Go (deflow)", "language": "go", "name": "deflow"}
STYLE = "pre { tab-size: 4 } .jp-OutputArea-output.jp-RenderedHTML { padding-left: 11px }"
# A line of the parameters cell, such as "runs = 50 // quick: 3". deflow/internal/released has the same pattern.
QUICK_VALUE = re.compile(r"(?m)^([^=\n]*=).*// *quick: *(\S.*)$")


@dataclass
class Report:
    """One entry of the index page. It is kept in the executed notebook's metadata."""

    name: str
    title: str
    lead: str
    date: str
    seconds: float
    quick: bool
    failure: str


def has_class(output: NotebookNode, name: str) -> bool:
    """Tell whether an element has the class. Escaped text and style rules that only mention it do not count."""
    markup = output.get("data", {}).get("text/html", "")
    return any(name in classes.split() for classes in re.findall(r"""<[^<>]*\sclass=["']([^"'<>]*)""", markup))


def failure_in(cell: NotebookNode) -> str:
    """Return the text of a cell's first error, or "" if it has none."""
    for output in cell.outputs:
        if output.output_type == "error":
            printed = "".join(other.text for other in cell.outputs if other.get("name") == "stderr")
            text = printed + ("\n".join(output.traceback) or output.evalue)
            return re.sub(r"\x1b\[[0-9;]*m", "", text).strip()[:2000] or "an error without a message"
        if has_class(output, "deflow-error"):
            text = output.data.get("text/plain") or html.unescape(re.sub(r"<[^>]*>", " ", output.data["text/html"]))
            return str(text).strip() or "an error without a message"
    return ""


def shrink(notebook: NotebookNode) -> str:
    """Give each parameter its quick value. Return what is wrong with a line that names one in vain, or ""."""
    for cell in notebook.cells:
        if cell.cell_type != "code" or "parameters" not in cell.metadata.get("tags", []):
            continue
        for line in cell.source.splitlines():
            if re.search(r"//.*\bquick:", line) and not QUICK_VALUE.match(line):
                return f'the parameters cell: write "{line.strip()}" on one line, as in "runs = 50 // quick: 3"'
        cell.source = QUICK_VALUE.sub(r"\1 \2", cell.source)
    return ""


def execute(notebook: NotebookNode, folder: Path, log: IO[bytes], verbose: bool) -> str:
    """Execute the cells up to the first that fails, and return that failure, or ""."""
    cells = [(index, cell) for index, cell in enumerate(notebook.cells) if cell.cell_type == "code"]
    for _, cell in cells:
        cell.outputs, cell.execution_count = [], None
        cell.metadata.pop("execution", None)
    notebook.metadata.kernelspec = KERNELSPEC
    client = NotebookClient(
        notebook, kernel_name="deflow", startup_timeout=300, iopub_timeout=60, record_timing=False, coalesce_streams=True
    )
    client.reset_execution_trackers()
    place = "the kernel's start"
    try:
        with client.setup_kernel(cwd=str(folder), stdout=log, stderr=log):
            # Without this, JupyterLab and the HTML would not colour the code as Go.
            notebook.metadata.language_info = {"file_extension": ".go", "mimetype": "text/x-go", "name": "go"}
            for number, (index, cell) in enumerate(cells, 1):
                place, start, refusal = f"cell {number}", time.monotonic(), ""
                try:
                    client.execute_cell(cell, index, execution_count=number)
                except CellExecutionError as error:
                    refusal = str(error)
                if verbose:
                    print(f"  {place}: {time.monotonic() - start:.2f} s", file=sys.stderr)
                if failure := failure_in(cell) or refusal:
                    return f"{place}: {failure}"
    except RuntimeError as error:
        log.seek(0)
        last_words = log.read().decode(errors="replace")[-2000:]
        return f"{place}: {error}\n{last_words}\nRun kernel-setup doctor."
    return ""


def local_paths(folder: Path, source: Path) -> dict[str, str]:
    """Map this machine's folders to what stands for them in saved outputs."""
    names = {Path.home(): "~", Path(tempfile.gettempdir()): "$TMPDIR", source: "deflow", folder: "."}
    for variable in ("DEFLOW_DATA", "DEFLOW_STORE"):
        if value := os.environ.get(variable):
            names[Path(value)] = f"${variable}"
    return {
        spelling: name
        for path, name in names.items()
        if path.is_absolute() and path != path.parent
        for spelling in (str(path), str(path.resolve()), html.escape(str(path)))
    }


def tidy(notebook: NotebookNode, paths: dict[str, str]) -> None:
    """Drop progress bars, and take this machine's paths out of the outputs."""
    longest_first = "|".join(re.escape(path) for path in sorted(paths, key=len, reverse=True))
    pattern = re.compile(rf"(?<![\w/.<+-])({longest_first})(?![\w+-])")

    def hide(text: str) -> str:
        return pattern.sub(lambda match: paths[match[1]], text)

    def blank(output: NotebookNode) -> bool:
        return "data" in output and not any(str(content).strip() for content in output.data.values())

    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        cell.outputs = [output for output in cell.outputs if not has_class(output, "deflow-progress") and not blank(output)]
        for output in cell.outputs:
            if "text" in output:
                output.text = hide(output.text)
            for kind, content in output.get("data", {}).items():
                if kind.startswith("text/") or kind == "image/svg+xml":
                    output.data[kind] = hide(content)


def heading(notebook: NotebookNode) -> tuple[str, str]:
    """Return a notebook's title and its first paragraph, as plain text."""
    text = next((cell.source for cell in notebook.cells if cell.cell_type == "markdown"), "")
    text = re.sub(r"[*`]", "", re.sub(r"\[([^]]*)]\([^)]*\)", r"\1", text))
    match = re.match(r"\s*#+ +(.+)\s*((?:[^#\n].*\n?)*)", text)
    return (match[1].strip(), " ".join(match[2].split())) if match else ("", "")


def save(path: Path, text: str) -> None:
    """Replace a file in one step, so that an interrupt or a full disk leaves the old one."""
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_text(text, encoding="utf-8")
        if path.exists():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def read(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        nbformat.validate(notebook)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a notebook: {str(error).splitlines()[0]}") from error
    return notebook


def as_html(notebook: NotebookNode, title: str) -> str:
    page, _ = HTMLExporter().from_notebook_node(notebook, {"metadata": {"name": title}})
    page = page.replace("</head>", f"<style>{STYLE}</style></head>", 1)
    # A link to a neighbouring notebook leads to its report.
    return re.sub(r'(<a href="[^":/]+)\.ipynb(?=["#])', r"\1.html", page)


def run(path: Path, out: Path, source: Path, in_place: bool, verbose: bool) -> Report:
    notebook, start = read(path), time.monotonic()
    quick = os.environ.get("DEFLOW_QUICK") == "1"
    sources = [cell.source for cell in notebook.cells]
    failure = shrink(notebook) if quick else ""
    with tempfile.TemporaryFile() as log:
        failure = failure or execute(notebook, path.parent, log, verbose)
    seconds = time.monotonic() - start
    tidy(notebook, local_paths(path.parent, source))
    if in_place and not failure:
        # The report shows the values that ran, while the notebook keeps its own.
        kept = deepcopy(notebook)
        for cell, text in zip(kept.cells, sources, strict=True):
            cell.source = text
        save(path, nbformat.writes(kept) + "\n")
    title, lead = heading(notebook)
    date = datetime.now(timezone.utc).strftime("%Y-%m-%d %H:%M UTC")
    report = Report(path.stem, title or path.stem, lead, date, seconds, quick, failure)
    notebook.metadata.deflow_report = asdict(report)
    save(out / f"{report.name}.ipynb", nbformat.writes(notebook) + "\n")
    save(out / f"{report.name}.html", as_html(notebook, report.title))
    return report


def write_index(out: Path) -> Path:
    """List every report in the folder, those of earlier runs too."""
    reports = []
    for path in sorted(out.glob("*.ipynb")):
        try:
            reports.append(Report(**read(path).metadata.deflow_report))
        except (ValueError, AttributeError, TypeError):
            continue  # some other file of the user's
    template = jinja2.Template(Path(__file__).with_name("index.html").read_text(encoding="utf-8"), autoescape=True)
    save(out / "index.html", template.render(reports=reports))
    return out / "index.html"


def check(path: Path, out: Path) -> None:
    """Refuse a notebook whose report would overwrite something other than an earlier report."""
    read(path)
    copy = out / f"{path.stem}.ipynb"
    if path.stem == "index":
        raise ValueError(f"the report of {path} would take the index page's place: rename the notebook")
    if copy.exists() and (copy.samefile(path) or "deflow_report" not in read(copy).metadata):
        raise ValueError(f"the report would overwrite {copy}: choose another --out, and --in-place to keep the outputs")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--source", type=Path, required=True)
    parser.add_argument("--in-place", action="store_true")
    parser.add_argument("--verbose", action="store_true")
    parser.add_argument("notebooks", type=Path, nargs="+")
    args = parser.parse_args()

    for path in args.notebooks:
        check(path, args.out)
    args.out.mkdir(parents=True, exist_ok=True)
    failed = False
    for path in args.notebooks:
        print(f"Running {path.name}", file=sys.stderr)
        report = run(path, args.out, args.source, args.in_place, args.verbose)
        print(f"  FAILED in {report.failure}" if report.failure else f"  done in {report.seconds:.0f} s", file=sys.stderr)
        failed = failed or bool(report.failure)
        index = write_index(args.out)
    print(index)
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError) as problem:
        sys.exit(f"kernel-setup: {problem}")
    except KeyboardInterrupt:
        sys.exit("kernel-setup: interrupted")
